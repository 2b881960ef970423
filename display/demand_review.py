"""The words and tables of the Demand Review's preview, and why it refuses a figure."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from markupsafe import Markup

from odoo import api, models
from odoo.tools import LazyTranslate, format_date, formatLang

from ..engine import DemandFileError, FileCode
from .importing import REASONS, some_names
from .sentences import percent, quantity
from .tables import table

_lt = LazyTranslate(__name__)

CHANGES_SHOWN = 12
LEFT_OUT = {
    "unknown": _lt("Left out, because the review has no such product: %s."),
    "ambiguous": _lt("Left out, because several products have this code: %s."),
    "month": _lt("Left out, because these months are not in the review: %s."),
}
FILE_REASONS = REASONS | {
    FileCode.EMPTY: _lt(
        "The file needs a row for each product, with its code, and a column of figures "
        "for each month, under a heading such as 2027-01. Export gives such a file."
    ),
    FileCode.OTHER_PERIOD: _lt(
        "Each column of figures must be a month such as 2027-01, and each month can "
        "have only one."
    ),
    FileCode.QUESTION: _lt(
        "The file does not show which mark is the decimal one. Save it as XLSX."
    ),
}


class Change(NamedTuple):
    buffer: models.Model
    month: date
    before: float
    after: float


def month(env: api.Environment, day: date) -> str:
    return str(format_date(env, day, date_format="MMM y"))


def line(env: api.Environment, number: int, text: str) -> str:
    return str(env._("“%(text)s” in line %(line)s", text=text, line=number))


def left_out(env: api.Environment, found: Mapping[str, Sequence[str]]) -> list[str]:
    return [
        str(env._(sentence)) % some_names(env, found[key], len(found[key]))
        for key, sentence in LEFT_OUT.items()
        if found.get(key)
    ]


def file_refusal(env: api.Environment, error: DemandFileError) -> str:
    values = error.values
    reason = str(env._(FILE_REASONS[error.code])) % values
    if "line" not in values:
        return reason
    return f"{line(env, int(str(values['line'])), str(values['value']))}: {reason}"


def no_codes(env: api.Environment) -> str:
    return str(env._("No column of the file has the codes of products in the review."))


def twice(env: api.Environment, code: str, first: int, second: int) -> str:
    return str(
        env._(
            "“%(code)s” has figures for the same month in lines %(first)s and %(second)s. "
            "Keep one of them.",
            code=code,
            first=first,
            second=second,
        )
    )


def other_unit(
    env: api.Environment, number: int, unit: str, product: models.Model
) -> str:
    return str(
        env._(
            "%(place)s: give the figures of %(product)s in %(unit)s or in %(currency)s.",
            place=line(env, number, unit),
            product=product.display_name,
            unit=product.uom_id.name,
            currency=env.company.currency_id.name,
        )
    )


def out_of_range(env: api.Environment, row: str, day: date) -> str:
    return str(
        env._(
            "%(row)s, %(month)s: the figure is negative or too large.",
            row=row,
            month=month(env, day),
        )
    )


def out_of_reach(
    env: api.Environment, row: str, day: date, fixed: float, *, low: bool
) -> str:
    """Say why a figure cannot be shared out. ``fixed`` is the part that cannot change."""
    values = {"row": row, "month": month(env, day), "fixed": quantity(env, fixed)}
    if low:
        return str(
            env._(
                "%(row)s, %(month)s: the figure cannot be under %(fixed)s, which is sold "
                "already or typed in the rows below.",
                **values,
            )
        )
    return str(
        env._(
            "%(row)s, %(month)s: nothing can take more than %(fixed)s. Each product has a "
            "figure of its own, has no sales price, or has no day of sale left in that "
            "month. Check its launch and end dates.",
            **values,
        )
    )


def summary(env: api.Environment, changes: Sequence[Change], measure: str) -> Markup:
    """Return a table of the months, and one of the largest changes."""

    def figures(before: float, after: float) -> list[str]:
        currency = env.company.currency_id
        shown = [
            formatLang(env, figure, currency_obj=currency, rounding_unit="units")
            if measure == "revenue"
            else quantity(env, figure)
            for figure in (before, after)
        ]
        sign = "+" if after > before else "−"
        change = sign + percent(env, abs(after / before - 1)) if before > 0.005 else ""
        return [*shown, change]

    months: dict[date, list[Change]] = defaultdict(list)
    for change in changes:
        months[change.month].append(change)
    head = [env._("Before"), env._("After"), env._("Change")]
    totals = table(
        [env._("Month"), env._("Buffers That Change"), *head],
        (
            [
                month(env, day),
                len(some),
                *figures(sum(c.before for c in some), sum(c.after for c in some)),
            ]
            for day, some in sorted(months.items())
        ),
    )
    largest = sorted(changes, key=lambda one: -abs(one.after - one.before))
    rows = [
        [
            one.buffer.with_context(ddmrp_show_product=True).display_name,
            month(env, one.month),
            *figures(one.before, one.after),
        ]
        for one in largest[:CHANGES_SHOWN]
    ]
    if len(changes) > CHANGES_SHOWN:
        rows.append([env._("… and %s more.", len(changes) - CHANGES_SHOWN), *[""] * 4])
    return totals + table([env._("Buffer"), env._("Month"), *head], rows)
