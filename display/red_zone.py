"""Why a red zone is its size: one sentence, then figures, warnings and details."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from odoo.tools import LazyTranslate

from ..engine import Code
from ..engine.analysis.red_zone_parts import LIMITS
from .sentences import Writer, number, quantity
from .tables import table

_lt = LazyTranslate(__name__)

# In the order in which they are shown.
PARTS = {
    "base": _lt("Base, from the lead time factor"),
    "safety": _lt("Safety, from the variability factor"),
    "whole": _lt("For demand and supply together"),
    "demand": _lt("For uncertain demand"),
    "supply": _lt("For late supply"),
    "review": _lt("For the review period"),
    "min_max": _lt("For demand during the lead time (min/max profile)"),
    "limit": _lt("Changed by your floor or cap"),
    "least": _lt("So that an empty shelf shows as red"),
    "dead_band": _lt("Small change not applied (dead band)"),
    "changed": _lt("For a lead time, ADU or profile that has changed since"),
    "adjustment": _lt("From an adjustment factor"),
    "ending": _lt("Lowered before the launch or for the end of sales"),
    "rounding": _lt("From rounding"),
}
EARLY_SUPPLY = _lt("Less, for early supply")
# These are shown even when they are 0, because that answers a question too.
ALWAYS_SHOWN = {"base", "safety", "demand", "supply", "review"}
# These rules do not look at lateness or at the review period.
BLIND_RULES = ("days_of_cover", "monte_carlo")

# The sentences of ``wording.py`` for these notes are two each. A lead is one.
LEADS = {
    Code.LEAST_EXPECTED_COST: _lt(
        "This red zone costs least, given that a unit short loses %(margin)s and a unit "
        "in stock costs %(holding_cost)s a year."
    ),
    Code.NO_RED_ZONE_NEEDED: _lt(
        "More safety stock would cost more than it saves, given that a unit short loses "
        "%(margin)s and a unit in stock costs %(holding_cost)s a year."
    ),
    Code.PERIODIC_REVIEW_BALANCE: _lt(
        "Rahman's rule weighs a loss of %(margin)s on a unit short against %(holding_cost)s "
        "a year for a unit in stock, and leans toward more stock."
    ),
    Code.LEAST_MEDIAN_COST: _lt(
        "This red zone had the least median cost in %(draws)s simulated lead times, with a "
        "profit of %(ratio)s times the cost (errors: %(distribution)s)."
    ),
}
# Notes that ask the planner to do or check something. They are never folded away.
WARNINGS = {
    Code.CHEAPEST_WITHOUT_STOCK,
    Code.STOCK_EXPIRES,
    Code.ECONOMIC_ORDER_QUANTITY,
    Code.CHEAPEST_ORDER_CYCLE,
    Code.ADU_ABOVE_FORECAST,
    Code.ADU_BELOW_FORECAST,
}
# Notes that limit how far the risk can be trusted. They stand right under it.
CAVEATS = {Code.FEW_ERRORS, Code.RARE_SALES}
# The days in these notes stand beside a part: its name, and the words for them.
BESIDE = {
    Code.SUPPLY_LATE: ("supply", _lt("%(days)s late on average")),
    Code.SUPPLY_EARLY: ("supply", _lt("%(days)s early on average")),
    Code.LEAD_TIME_VARIES: ("supply", _lt("varies by %(days)s")),
    Code.REVIEWED_PERIODICALLY: ("review", _lt("every %(days)s")),
}

Notes = list[dict[str, Any]]


def rounded(parts: Mapping[str, float], digits: int) -> dict[str, float]:
    """Round the parts so that they still add up. The largest takes the difference.

    >>> rounded({"demand": 10.4, "supply": 2.3, "review": 1.3}, 0)
    {'demand': 11.0, 'supply': 2.0, 'review': 1.0}
    """
    shown = {name: round(amount, digits) + 0.0 for name, amount in parts.items()}
    largest = max(shown, key=lambda name: shown[name])
    gap = sum(parts.values()) - sum(shown.values())
    shown[largest] = round(shown[largest] + gap, digits)
    return shown


@dataclass(frozen=True)
class Breakdown:
    """The explanation of one red zone.

    Attributes:
        parts: Quantities by the keys of ``PARTS``. They add up to the red zone.
        sized: ``engine.RedZone.to_dict()``, or None for a classic red zone that no
            result speaks of.
        digits: The decimals of a quantity.
    """

    writer: Writer
    parts: Mapping[str, float]
    sized: Mapping[str, Any] | None
    digits: int

    def html(self, *, wide: bool = False, printed: bool = False) -> Markup:
        """All of it. ``wide`` puts the tables side by side. On paper, nothing is folded."""
        lead, notes = self._lead()
        warnings = [
            n for n in notes if self._method == "classic" or n["code"] in WARNINGS
        ]
        caveats = [note for note in notes if note["code"] in CAVEATS]
        details = [
            note
            for note in notes
            if note not in warnings + caveats and note["code"] not in BESIDE
        ]
        layout = Markup("{}{}")
        if wide:
            layout = Markup(
                '<table class="w-100"><tr><td class="w-50 align-top pe-4">{}</td>'
                '<td class="w-50 align-top">{}</td></tr></table>'
            )
        outcomes = self._outcomes() + self._lines(caveats, "text-muted mb-2")
        more = self._lines(details, "text-muted mb-1")
        if more and not printed:
            more = Markup("<details><summary>{}</summary>{}</details>").format(
                self.writer.env._("More about this red zone"), more
            )
        return (
            Markup('<p class="o_ddmrp_lead mb-2">{}</p>').format(lead)
            + self._lines(warnings, "alert alert-warning px-2 py-1 mb-2")
            + layout.format(self._figures(notes), outcomes)
            + more
        )

    @property
    def _method(self) -> str:
        return str(self.sized["method"]) if self.sized else "classic"

    def _lead(self) -> tuple[str, Notes]:
        """The one sentence on what decided the size, and the notes that are left."""
        writer, notes = self.writer, self.sized["notes"] if self.sized else []
        if self._method == "classic":
            deciding = [n for n in notes if n["code"] == Code.NO_DEMAND_TO_SIZE]
        else:
            # A rule's first note is its reason, but a limit has the last word.
            deciding = notes[:1] + [note for note in notes if note["code"] in LIMITS]
        if not deciding:
            text = writer.env._(
                "The red zone comes from the two factors of the buffer profile."
            )
            return text, notes
        note = deciding[-1]
        rest = [other for other in notes if other is not note]
        if note["code"] in LEADS:
            return writer.fill(LEADS[note["code"]], note["values"]), rest
        return writer.notes([note]), rest

    def _lines(self, notes: Notes, classes: str) -> Markup:
        line = Markup('<div class="{}">{}</div>')
        return Markup().join(
            line.format(classes, self.writer.notes([n])) for n in notes
        )

    def _figures(self, notes: Notes) -> Markup:
        env, parts = self.writer.env, rounded(self.parts, self.digits)
        rows: list[list[object]] = [
            [self._label(name, notes), quantity(env, parts[name], self.digits)]
            for name in PARTS
            if name in parts and (parts[name] or name in ALWAYS_SHOWN)
        ]
        total = env._("Red zone"), quantity(env, sum(parts.values()), self.digits)
        rows.append([Markup("<strong>{}</strong>").format(cell) for cell in total])
        return table([env._("What it is for"), env._("Quantity")], rows)

    def _label(self, name: str, notes: Notes) -> Markup:
        writer = self.writer
        early = name == "supply" and any(n["code"] == Code.SUPPLY_EARLY for n in notes)
        label = EARLY_SUPPLY if early and self.parts[name] < 0 else PARTS[name]
        remarks = [
            writer.fill(BESIDE[note["code"]][1], note["values"])
            for note in notes
            if note["code"] in BESIDE and BESIDE[note["code"]][0] == name
        ]
        if name in ("supply", "review") and self._method in BLIND_RULES:
            remarks = [writer.env._("this rule ignores it")]
        text = Markup('{} <span class="text-muted">({})</span>' if remarks else "{}")
        return text.format(writer.env._(label), ", ".join(remarks))

    def _outcomes(self) -> Markup:
        """The risk and the cost, beside those of the classic red zone."""
        writer, env, sized = self.writer, self.writer.env, self.sized
        if not sized or sized["stockout_risk"] is None:
            return Markup()
        least = sized.get("least_risk", 0)
        risks = sized["stockout_risk"], sized["classic_stockout_risk"]
        rows = [[env._("It runs out in"), *(writer.risk(one, least) for one in risks)]]
        # The cost under Monte Carlo is not one for a year.
        if sized["cost"] is not None and self._method != "monte_carlo":
            costs = sized["cost"], sized["classic_cost"]
            rows.append([env._("Buffer's cost a year"), *map(writer.estimate, costs)])
        head = [
            "",
            env._("As sized (%s)", number(env, sized["quantity"])),
            env._("Classic (%s)", number(env, sized["classic"])),
        ]
        width = 2 if self._method == "classic" else 3
        return table(head[:width], [row[:width] for row in rows])
