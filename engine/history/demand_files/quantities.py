"""Read numbers as people write them, and find the decimal mark of a file."""

import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from ...common.arrays import Floats
from .grid import Cell, Grid, Ids

_LARGEST = 1e15
_FORMS = {
    mark: re.compile(
        rf"(?:\d+|[1-9]\d{{0,2}}(?:([{group} '’])\d{{3}})(?:\1\d{{3}})*"
        rf"|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}|(?={point}\d))"
        rf"(?:{point}\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, point, group in ((".", r"\.", ","), (",", ",", r"\."))
}
_NEGATIVE = re.compile(r"\(-\)(.*)|\((.*)\)|[-−–](.*)|(.*)[-−]")
_WITH_UNIT = re.compile(
    r"(?i)(.*[\d)-]) (nos?|pcs?|pce|ea|each|units?|st|stk|stück|uds?|шт|box|boxes|btl|"
    r"pkts?|sets?|pairs?|doz|kgs?|gms?|lbs?|ltrs?|mtrs?|[glmt])\.?"
)


def parse_number(cell: Cell) -> dict[str, float]:
    """Return the cell's value for each decimal mark that can read it.

    >>> parse_number("1,234-"), parse_number("2.5 kg")
    ({'.': -1234.0, ',': -1.234}, {'.': 2.5})
    """
    if not isinstance(cell, str):
        return dict.fromkeys(_FORMS, cell) if abs(cell) < _LARGEST else {}
    if cell in ("-", "–", "—"):  # How the accounting format shows 0.
        return dict.fromkeys(_FORMS, 0.0)
    text = cell if cell.isascii() else re.sub("[！-～]", _narrow, cell)
    if text[-1:] > "9" or text[-1:] == ".":
        text = split_unit(text)[0]
    sign = 1
    if negative := _NEGATIVE.fullmatch(text):
        text, sign = "".join(negative.groups("")).strip(), -1
    text = text.removeprefix("+")
    values = {}
    for mark, form in _FORMS.items():
        if form.fullmatch(text):
            value = float(re.sub(rf"[^\deE+\-{mark}]", "", text).replace(",", "."))
            if value < _LARGEST:
                values[mark] = sign * value + 0.0
    return values


def split_unit(text: str) -> tuple[str, str]:
    """Split a quantity such as "12 Nos" into its number and its unit, if it has one."""
    match = _WITH_UNIT.fullmatch(text)
    return (match[1], match[2].casefold()) if match else (text, "")


def _narrow(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", match[0])


def is_number(cell: Cell) -> bool:
    return bool(parse_number(cell))


def amounts(grid: Grid, ids: Ids) -> Floats:
    """Read cells with their likeliest decimal mark, to check sums. Other text is 0."""
    numbers = {grid.values[i]: parse_number(grid.values[i]) for i in np.unique(ids)}
    mark = find_decimal(numbers, (), grid.separator)[0] or "."
    return grid.apply(lambda cell: numbers[cell].get(mark, 0), ids, float)


def find_decimal(
    numbers: dict[Cell, dict[str, float]],
    others: Iterable[Cell],
    separator: str | None,
    dotted_dates: bool = False,
) -> tuple[str | None, Cell | None]:
    """Return the likeliest decimal mark, and a cell that leaves it in doubt or None.

    `numbers` holds the result of `parse_number` for each quantity. `others` are cells of
    unused columns, such as prices, which may show the mark.
    """
    sure = {min(v): cell for cell, v in reversed(numbers.items()) if len(v) == 1}
    if sure:
        return max(sure), sure[","] if len(sure) > 1 else None
    unsure = [cell for cell, v in numbers.items() if len(set(v.values())) > 1]
    if not unsure:
        return None, None
    money = r"[-(]?[$€£]? ?(?:\d+|\d{1,3}(?:[., ]\d{3})+)([.,])\d\d ?[-)€]?"
    marks = {found[1] for cell in others if (found := re.fullmatch(money, str(cell)))}
    if len(marks) == 1:
        return marks.pop(), None
    if dotted_dates and separator != "," and not any("." in str(c) for c in unsure):
        # Where dates are written 31.01.2025, a comma never separates thousands.
        return ",", None
    if separator == ",":
        # In a comma-separated file, 1.234 is a fraction. "1,234" is over a thousand if
        # the file also has hundreds, and writes no thousands without a comma.
        longest = max((len(c) for c in map(str, numbers) if c.isdecimal()), default=0)
        if longest == 3 or not any("," in str(cell) for cell in unsure):
            return ".", None
    return "," if separator == ";" or dotted_dates else ".", unsure[0]
