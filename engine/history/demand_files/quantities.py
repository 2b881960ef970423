"""Numbers as people write them, and which decimal mark a file uses."""

import re
import unicodedata
from collections.abc import Iterable

from .grid import Cell

_LARGEST = 1e15
_FORMS = {
    mark: re.compile(
        rf"(?:\d+|[1-9]\d{{0,2}}(?:([{group} '’])\d{{3}})(?:\1\d{{3}})*"
        rf"|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}|(?={point}\d))"
        rf"(?:{point}\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, point, group in ((".", r"\.", ","), (",", ",", r"\."))
}
_NEGATIVE = re.compile(r"\((.*)\)|[-−–](.*)|(.*)[-−]")


def parse_number(cell: Cell) -> dict[str, float]:
    """The value under each decimal mark that can read the cell."""
    if not isinstance(cell, str):
        return dict.fromkeys(_FORMS, cell) if abs(cell) < _LARGEST else {}
    if cell in ("-", "–", "—"):  # How the accounting format shows 0.
        return dict.fromkeys(_FORMS, 0.0)
    text = cell if cell.isascii() else re.sub("[！-～]", _narrow, cell)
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


def _narrow(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", match[0])


def is_number(cell: Cell) -> bool:
    return bool(parse_number(cell))


def find_decimal(
    numbers: dict[Cell, dict[str, float]], others: Iterable[Cell], separator: str | None
) -> tuple[str | None, Cell | None]:
    """The decimal mark, and a cell that leaves it in doubt, if one does.

    `others` are cells of columns that are not used, such as prices.
    """
    sure = {min(v): cell for cell, v in reversed(numbers.items()) if len(v) == 1}
    if sure:
        return max(sure), sure[","] if len(sure) > 1 else None
    unsure = [cell for cell, v in numbers.items() if len(set(v.values())) > 1]
    if not unsure:
        return None, None
    amounts = (re.fullmatch(r"-?[\d.,]*\d([.,])\d\d", str(cell)) for cell in others)
    marks = {amount[1] for amount in amounts if amount}
    if len(marks) == 1:
        return marks.pop(), None
    if separator == ",":
        # Between commas, 1.234 is a fraction. "1,234" is a thousand and more if it
        # stands among hundreds, and no thousand is written without its comma.
        longest = max((len(c) for c in map(str, numbers) if c.isdecimal()), default=0)
        if longest == 3 or not any("," in str(cell) for cell in unsure):
            return ".", None
    return "," if separator == ";" else ".", unsure[0]
