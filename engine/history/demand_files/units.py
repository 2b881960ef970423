"""Find the unit of each row. Boxes and pieces cannot be added up as they stand."""

import re

import numpy as np

from ...common.arrays import Floats
from .grid import Cell, Ids
from .headings import names_unit, rank
from .layouts import Layout
from .quantities import is_number, split_unit
from .table import Table
from .words import fold

# The units that have one size everywhere, by what they measure. A ton does not.
_SIZES = {
    ("piece", 1.0): "unit unité unidad unidade unità einheit einheiten piece pc pce pz "
    "pza pieza pezzi ea each no nr st stk stück stuk ud un szt шт",
    ("piece", 12.0): "dozen doz dz dzn dutzend dtz douzaine docena dúzia dozzina",
    ("gram", 1.0): "g gm gr gram gramm gramme gramo",
    ("gram", 453.59237): "lb pound",
    ("gram", 1000.0): "kg kilo kilogram kilogramm kilogramme kilogramo кг",
    ("millilitre", 1.0): "ml millilitre milliliter",
    ("millilitre", 1000.0): "l lt ltr litre liter litro",
    ("millimetre", 1.0): "mm millimetre millimeter",
    ("millimetre", 10.0): "cm centimetre centimeter",
    ("millimetre", 1000.0): "m mtr metre meter metro",
}
_KNOWN = {word: size for size, words in _SIZES.items() for word in fold(words).split()}
_PACK = re.compile(r"(?:pack|box|case|carton|bag|set) of ([1-9]\d{0,5})")


def unit_key(name: str) -> str:
    """Return what the spellings of a unit have in common.

    >>> unit_key("Dozens"), unit_key("Unit(s)"), unit_key("Boxes")
    ('dozen', 'unit', 'box')
    """
    return re.sub(r"(?<=.)(?:\(e?s\)|(?<=x)es|(?<=unidad)es|s)?\.?$", "", fold(name))


def unit_size(name: str) -> tuple[str, float] | None:
    """Return the smallest unit of its kind, and how many of those it holds, if known.

    >>> unit_size("Doz."), unit_size("Pack of 6"), unit_size("Box")
    (('piece', 12.0), ('piece', 6.0), None)
    """
    pack = _PACK.fullmatch(key := unit_key(name))
    return ("piece", float(pack[1])) if pack else _KNOWN.get(key)


def row_units(table: Table, layout: Layout, unused: list[int]) -> tuple[list[str], Ids]:
    """Return the names of the units, and each row's index among them. 0 is no unit."""
    names, numbers = [""], {"": 0}
    column = _unit_column(table, layout, unused)
    if column is None and layout.name != "long":
        return names, np.zeros(len(table.body), int)

    def number(cell: Cell) -> int:
        if not isinstance(cell, str) or (column is not None and is_number(cell)):
            return 0
        name = split_unit(cell)[1] if column is None else cell
        if (key := unit_key(name)) not in numbers:
            numbers[key] = len(names)
            names.append(name)
        return numbers[key]

    cells = table.body[:, layout.quantities[0] if column is None else column]
    return names, table.grid.apply(number, cells, int)


def _unit_column(table: Table, layout: Layout, unused: list[int]) -> int | None:
    """A unit stands beside its quantity. Elsewhere, "Unit" may be a part of the company."""
    texts, own = table.texts, layout.quantities[0]
    named = [column for column in unused if names_unit(texts[column])]
    if "base" in fold(texts[own]):
        named = [column for column in named if "base" in fold(texts[column])]
    if layout.name == "long" and (beside := {own + 1, own - 1} & {*named}):
        return max(beside)
    if layout.item is None or len(named) != 1:
        return None
    [column] = named
    of_another = any(rank("quantity", texts[c]) for c in unused if abs(c - column) == 1)
    known = any(unit_size(str(cell)) for cell in set(table.samples[column]))
    return column if known and not of_another else None


def to_one_unit(items: Ids, units: Ids, names: list[str]) -> Floats:
    """Return the factor that brings each row to its item's main unit, or else NaN.

    The main unit is the smallest of its kind. The kind is pieces, or else the commonest.
    """
    keys = items.astype(np.int64) * len(names) + units
    pairs, inverse, counts = np.unique(keys, return_inverse=True, return_counts=True)
    sizes = [unit_size(name) or (name, 1.0) for name in names]
    by_item: dict[int, list[tuple[int, str, float]]] = {}
    for at in np.argsort(counts, kind="stable").tolist():
        item, unit = divmod(int(pairs[at]), len(names))
        if unit:
            by_item.setdefault(item, []).append((at, *sizes[unit]))
    factors = np.ones(len(pairs))
    for found in by_item.values():
        kinds = [kind for _at, kind, _size in found]
        main = "piece" if "piece" in kinds else kinds[-1]
        least = min(size for _at, kind, size in found if kind == main)
        for at, kind, size in found:
            factors[at] = size / least if kind == main else np.nan
    return factors[inverse]
