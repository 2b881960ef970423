"""Read all the dates of a file together, to find their order and their period."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from .choices import Choices
from .dates import Stamp, has_dots, parse_date
from .findings import FileCode
from .grid import Cell, text_of

_DAY = timedelta(1)
_MONTHS = {"month": 1, "quarter": 3, "year": 12}


@dataclass(frozen=True)
class Timeline:
    """The dates of a file, as they were understood.

    Args:
        starts: For each cell, the first day of its period, or the reason why it has none.
        period: The time that one quantity covers.
        order: The order of day, month and year.
        doubts: For each choice that the file leaves open, a cell that shows the doubt.
    """

    starts: dict[Cell, date | FileCode]
    period: str
    order: str | None
    doubts: dict[str, Cell]


def read_timeline(
    cells: list[Cell], others: list[Cell], choices: Choices, wide: bool, week_ends: bool
) -> Timeline:
    """Read the distinct date `cells` of a table.

    `others` are cells of other columns, whose dates may show the order. In a `wide`
    table, years and quarters may be totals. With `week_ends`, a date ends its week.
    """
    stamps = _stamps(cells, choices.period)
    order, doubt = choices.date_order, None
    if order is None:
        order, doubt = _order(stamps, others)
    dated = {
        cell: (stamp.period, day)
        for cell, stamp in stamps.items()
        if (day := stamp.days.get("") or stamp.days.get(order or ""))
    }
    starts: dict[Cell, date | FileCode] = dict.fromkeys(cells, FileCode.BAD_DATE)
    if wide:
        for cell in _totals(dated):
            starts[cell] = FileCode.TOTAL
            del dated[cell]
    days = {day for kind, day in dated.values() if kind == "day"}
    kinds = Counter(kind for kind, _day in dated.values())
    period = choices.period or _period(kinds, days)
    doubts = {} if doubt is None else {"date_order": doubt}
    if period == "month" and not (choices.period or doubts) and _is_quarterly(dated):
        doubts["period"] = next(iter(dated))
    named = period in kinds
    own_weeks = not named and len({day.weekday() for day in days}) == 1
    for cell, (kind, day) in dated.items():
        if kind == "day":
            fits = not named or bool(choices.period) or _marks(day, period)
        else:
            longer = _MONTHS.get(choices.period or "", 0) > _MONTHS.get(kind, 12)
            fits = kind == period or longer
        if not fits:
            starts[cell] = FileCode.OTHER_PERIOD
        elif period == "week" and own_weeks:
            starts[cell] = day - 6 * _DAY if week_ends else day
        else:
            starts[cell] = _start(day, period)
    return Timeline(starts, period, order, doubts)


def _stamps(cells: list[Cell], period: str | None) -> dict[Cell, Stamp]:
    stamps = {}
    for cell in cells:
        spelled = cell
        if period == "week" and len(digits := text_of(cell).replace("-", "")) == 6:
            spelled = f"{digits[:4]}-W{digits[4:]}" if digits.isdecimal() else cell
        if stamp := parse_date(spelled):
            stamps[cell] = stamp
    # "Jan 15, Jan 16, Jan 17" are days without a year, not three Januaries.
    short = {stamp.days[""] for stamp in stamps.values() if stamp.short_year}
    years = {day.year for day in short}
    if not period and len(years) > 2 and len(short) < 3 * (max(years) - min(years)):
        return {cell: s for cell, s in stamps.items() if not s.short_year}
    return stamps


def _order(
    stamps: dict[Cell, Stamp], others: list[Cell]
) -> tuple[str | None, Cell | None]:
    """Return the likeliest order, and a cell that leaves it in doubt or None."""
    open_ = {cell: s.days for cell, s in stamps.items() if "" not in s.days}
    if not open_:
        return "ymd" if stamps else None, None
    read = {
        order: [days[order] for days in open_.values() if order in days]
        for order in ("dmy", "mdy", "ymd")
    }
    orders = [order for order in ("dmy", "mdy") if len(read[order]) == len(open_)]
    if len(read["ymd"]) == len(open_):
        # 31/01/24 could be in 2031. That is plausible only if it brings the dates closer.
        span = {o: max(read[o]) - min(read[o]) for o in (*orders, "ymd")}
        if all(span["ymd"] < span[order] for order in orders):
            orders.append("ymd")
    if not orders:
        best, other = sorted(("dmy", "mdy"), key=lambda order: -len(read[order]))
        against = (c for c, days in open_.items() if other in days and best not in days)
        return best, next(against, None)

    def score(order: str) -> tuple[bool, int]:
        """Firsts of months are likeliest, and then a run of dates that lie close together."""
        days = read[order]
        span = (max(days) - min(days)).days if len(days) > 2 else 0
        return all(day.day == 1 for day in days), -span

    best = max(orders, key=score)
    differing = (c for c, days in open_.items() if len({days[o] for o in orders}) > 1)
    doubt = next(differing, None)
    if doubt is not None and not read["ymd"]:
        # The dates of other columns may settle it. Dates with dots have the day first.
        shown = [s.days for s in map(parse_date, others) if s and "" not in s.days]
        orders = [order for order in orders if all(order in days for days in shown)]
        if len(orders) == 1 or (orders and all(map(has_dots, open_))):
            return orders[0], None
    return best, doubt


def _totals(dated: dict[Cell, tuple[str, date]]) -> list[Cell]:
    """The years and quarters that the table also gives in shorter periods."""
    covered = set()
    for kind, day in dated.values():
        if kind != "year":
            covered.add(("year", _start(day, "year")))
        if kind not in ("year", "quarter"):
            covered.add(("quarter", _start(day, "quarter")))
    return [cell for cell, key in dated.items() if key in covered]


def _period(kinds: Counter[str], days: set[date]) -> str:
    named = Counter({kind: n for kind, n in kinds.items() if kind != "day"})
    if named:
        kind, most = named.most_common(1)[0]
        return kind if most >= sum(not _marks(day, kind) for day in days) else "day"
    if len(days) < 2:
        return "day"
    for period in ("year", "quarter", "month"):
        firsts = {_start(day, period) for day in days}
        marked = firsts == days or all(_is_last(day, period) for day in days)
        # Two or three such dates may as well be the months of a slow mover.
        if marked and (period != "quarter" or len(days) > 3):
            return period
    gaps = {(later - day).days for day, later in pairwise(sorted(days))}
    weekly = all(gap % 7 == 0 for gap in gaps) and (7 in gaps or len(days) > 4)
    return "week" if weekly else "day"


def _is_quarterly(dated: dict[Cell, tuple[str, date]]) -> bool:
    """Whether only every third month occurs, so that each may stand for a quarter."""
    days = {day for _kind, day in dated.values()}
    return len(days) > 3 and len({day.month % 3 for day in days}) == 1


def _marks(day: date, period: str) -> bool:
    """Whether a day can stand for a whole period: it is its first or its last."""
    return day == _start(day, period) or _is_last(day, period)


def _is_last(day: date, period: str) -> bool:
    return _start(day + _DAY, period) == day + _DAY


def _start(day: date, period: str) -> date:
    if period == "day":
        return day
    if period == "week":
        return day - day.weekday() * _DAY
    return day.replace(month=day.month - (day.month - 1) % _MONTHS[period], day=1)
