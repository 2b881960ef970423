"""The words and tables of the import's preview. All text from a file is escaped."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from markupsafe import Markup

from odoo import api, fields, models
from odoo.tools import LazyTranslate, format_date

from ..engine import DemandFileError, FileCode
from ..engine.history.demand_files.kinds import BLANK, NEGATIVE, POSITIVE
from .sentences import quantity
from .tables import table

_lt = LazyTranslate(__name__)

NAMES_SHOWN = 5
LAYOUTS = [
    ("long", "A row for each sale or period"),
    ("periods_across", "Periods across the top"),
    ("items_across", "Products across the top"),
]
DATE_ORDERS = [
    ("dmy", "Day first: 31/01/2024"),
    ("mdy", "Month first: 01/31/2024"),
    ("ymd", "Year first: 2024-01-31"),
]
DECIMALS = [(".", "Point: 1,234.5"), (",", "Comma: 1.234,5")]
EFFECTS = [
    ("demand", "Demand"),
    ("return", "Return: taken off demand"),
    ("none", "Left out"),
]

REASONS = {
    FileCode.EMPTY: _lt("The file has no rows of demand."),
    FileCode.WRONG_FORMAT: _lt(
        "This kind of file (%(kind)s) cannot be read. Save the table as XLSX or CSV, "
        "without a password."
    ),
    FileCode.DAMAGED: _lt(
        "The file is damaged (%(detail)s). Save it again as XLSX or CSV."
    ),
    FileCode.TOO_LARGE: _lt("The file holds more than %(limit)s MB. Split it."),
    FileCode.TOO_MANY_ROWS: _lt("The file has more than %(limit)s rows. Split it."),
    FileCode.TOO_MANY_CELLS: _lt(
        "The file has more than %(limit)s cells. Split it, or remove the columns that "
        "are not needed."
    ),
    FileCode.BAD_CHOICE: _lt(
        "“%(choice)s” cannot be %(value)s for this file. Change it, or empty it."
    ),
    FileCode.NOT_INSTALLED: _lt(
        "Reading %(kind)s needs the Python package %(package)s on the server. Save the "
        "table as XLSX or CSV instead."
    ),
    FileCode.QUESTION: _lt("It can be read in more than one way."),
    FileCode.NO_ITEM: _lt("It names no product."),
    FileCode.BAD_DATE: _lt("This is not a date."),
    FileCode.BAD_QUANTITY: _lt("This is not a quantity."),
    FileCode.OTHER_PERIOD: _lt(
        "This does not fit the periods of the rest of the table."
    ),
    FileCode.EXTRA_CELLS: _lt("This stands beyond the last column."),
    FileCode.OTHER_UNIT: _lt("The other rows of this product have another unit."),
    FileCode.OTHER_KIND: _lt("This kind of row is left out."),
    FileCode.TITLE: _lt("A title or heading."),
    FileCode.TOTAL: _lt("A total."),
    FileCode.BLANK: _lt("An empty row."),
    FileCode.NOTE: _lt("It has no quantity."),
    FileCode.OTHER_COLUMN: _lt("This column is not needed."),
}
CONCERNS = {
    "no_buffer": _lt(
        "No buffer at this location yet, so the history waits for one: %(names)s."
    ),
    "moved": _lt(
        "Stock moves cover some of the same days, and “Overlap” decides: %(names)s."
    ),
    "replaced": _lt(
        "Replaces an earlier import on the days that both cover: %(names)s."
    ),
    "merged": _lt("Several items of the file are added up for: %(names)s."),
}
LISTS = {
    "returns": _lt("Returns are taken off, from column %(names)s."),
    "subtotals": _lt("Left out as subtotals of the items next to them: %(names)s."),
    "converted": _lt("Converted to the product's unit: %(names)s."),
    "own_unit": _lt(
        "These units cannot be converted, and are taken for the product's own: "
        "%(names)s. Check them under “Products Found”."
    ),
    "unsized": _lt(
        "Units of unknown size: %(names)s. Fill in “One Holds” under “Products Found”."
    ),
}


def _fill(env: api.Environment, sentence: object, **values: object) -> str:
    template = str(env._(sentence))
    return template % values


def _number(env: api.Environment, value: float) -> str:
    return quantity(env, value, 3)


def some_names(env: api.Environment, names: Sequence[str], count: int) -> str:
    shown = ", ".join(names[:NAMES_SHOWN])
    if count <= NAMES_SHOWN:
        return shown
    more = _number(env, count - NAMES_SHOWN)
    return str(env._("%(names)s and %(count)s more", names=shown, count=more))


def refusal(wizard: models.Model, error: DemandFileError) -> str:
    env, values = wizard.env, dict(error.values)
    if isinstance(limit := values.get("limit"), int):
        values["limit"] = _number(env, limit)
    if "choice" in values:
        values["choice"] = wizard._choice_field(values["choice"])["string"]
    return _fill(env, REASONS[error.code], **values)


def questions(env: api.Environment, asked: list[dict[str, str]]) -> list[str]:
    """Ask the planner to check some fields, each given by its label and its help."""
    intro = env._(
        "The file can be read in more than one way. The likeliest is filled in."
    )
    checks = [env._("Check “%(string)s”. %(help)s", **field) for field in asked]
    return [intro, *checks] if checks else []


def kind_label(env: api.Environment, name: str) -> str:
    """Put into words the marks that the reader uses in the name of a kind of row."""
    words = {
        POSITIVE: env._("Positive quantities"),
        NEGATIVE: env._("Negative quantities"),
        BLANK: env._("Blank"),
    }
    values, separator, last = name.rpartition(" / ")
    return values + separator + str(words.get(last, last))


def uncounted(env: api.Environment, kinds: list[str]) -> list[str]:
    names = some_names(env, kinds, len(kinds))
    return [env._("Kinds of row that are left out: %s.", names)] if kinds else []


def extent(
    env: api.Environment, figures: tuple[int, int, float], first: date, last: date
) -> str:
    rows, products, total = (_number(env, figure) for figure in figures)
    return str(
        env._(
            "To import: a total of %(total)s, from %(first)s to %(last)s. "
            "Products: %(products)s. Figures: %(rows)s.",
            rows=rows,
            products=products,
            total=total,
            first=format_date(env, first, date_format="medium"),
            last=format_date(env, last, date_format="medium"),
        )
    )


def too_old(company: models.Model, first: date) -> list[str]:
    """A warning, if the forecast does not look back as far as ``first``."""
    env = company.env
    start = company._forecast_history_start(fields.Date.context_today(company))
    warning = env._(
        "Demand before %s is kept, but the forecast does not look back so far. "
        "“Years of History” in the settings changes that.",
        format_date(env, start, date_format="medium"),
    )
    return [warning] if first < start else []


def concerns(env: api.Environment, found: dict[str, models.Model]) -> list[str]:
    return [
        _fill(
            env,
            CONCERNS[key],
            names=some_names(env, some[:NAMES_SHOWN].mapped("display_name"), len(some)),
        )
        for key, some in found.items()
        if some
    ]


def listed(env: api.Environment, found: dict[str, list[str]]) -> list[str]:
    return [
        _fill(env, LISTS[key], names=some_names(env, names, len(names)))
        for key, names in found.items()
        if names
    ]


def losses(
    env: api.Environment, unmatched: list[str], unusable: int, unfinished: int
) -> list[str]:
    """What cannot be imported, in a sentence for each cause."""
    causes = (
        (
            unmatched,
            env._(
                "Items without a product: %s.",
                some_names(env, unmatched, len(unmatched)),
            ),
        ),
        (
            unusable,
            env._(
                "Rows or cells that cannot be read: %s. See “Not Used”.",
                _number(env, unusable),
            ),
        ),
        (
            unfinished,
            env._(
                "Figures in the future, or for a period that has not ended: %s.",
                _number(env, unfinished),
            ),
        ),
    )
    return [sentence for applies, sentence in causes if applies]


def summary(remarks: list[str], questions: list[str], lost: list[str]) -> Markup:
    return Markup().join(
        Markup('<div class="alert alert-%s py-2 mb-2" role="status">%s</div>')
        % (style, Markup().join(Markup("<div>%s</div>") % line for line in lines))
        for style, lines in (
            ("danger", questions),
            ("info", remarks),
            ("warning", lost),
        )
        if lines
    )


def sample(
    env: api.Environment, rows: Iterable[tuple[models.Model, date, float]]
) -> Markup:
    head = [env._("In the File"), env._("Product"), env._("Date"), env._("Quantity")]
    cells = (
        (
            item.name,
            item.product_id.display_name or env._("None: left out"),
            format_date(env, day, date_format="long"),
            f"{_number(env, amount)} {item.file_unit or ''}".strip(),
        )
        for item, day, amount in rows
    )
    return table(head, cells, [3])


def unused_rows(env: api.Environment, reading: dict[str, Any]) -> Markup:
    """The rows that cannot be read, then those that hold no demand."""
    head = [env._("Row"), env._("In the File"), env._("Why")]
    tables = []
    for title, found, count in (
        (env._("Cannot be read"), reading["problems"], reading["problem_count"]),
        (env._("Not demand"), reading["skipped"], reading["skipped_count"]),
    ):
        cells = [(line, text, env._(REASONS[code])) for line, code, text in found]
        if count > len(found):
            more = env._("… and %s more.", _number(env, count - len(found)))
            cells.append(("", "", more))
        if count:
            tables.append(Markup("<h5>%s</h5>") % title + table(head, cells, []))
    return Markup().join(tables)
