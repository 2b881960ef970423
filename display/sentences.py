"""Stored reasons and scores, put in the planner's words, language and number format."""

from dataclasses import dataclass
from typing import Any

from odoo import api, models
from odoo.tools import format_date, formatLang

from ..engine import Code
from . import failures, labels
from .wording import SENTENCES

MONEY = {"margin", "holding_cost", "price", "cost"}
METHODS = {"method", "fallback"}
SPANS = {"periods", "needed"}
SHARES = {"share"}
# Errors that differ by less than this share are described as equal.
LEVEL_GAIN = 0.01
RAREST_CYCLE = 1000


def gain(scores: dict[str, float], baseline: dict[str, float]) -> float:
    """The share of the moving average's error that the forecast avoids.

    It compares squared errors: absolute ones would reward forecasting zero for sparse demand.
    """
    if "rmse" not in scores or not baseline.get("rmse"):
        return 0.0
    return 1 - scores["rmse"] / baseline["rmse"]


def _figure(env: api.Environment, value: float, digits: int) -> str:
    """Write a number. One that rounds to zero has no minus sign."""
    return str(formatLang(env, value if round(value, digits) else 0, digits=digits))


def quantity(env: api.Environment, value: float, digits: int = 2) -> str:
    """``value`` to at most ``digits`` decimals, without trailing zeros."""
    while digits and round(value, digits - 1) == round(value, digits):
        digits -= 1
    return _figure(env, value, digits)


def number(env: api.Environment, value: float) -> str:
    """``value`` to about three significant digits."""
    return quantity(
        env,
        value,
        next((n for n, low in enumerate((100, 10, 0.1)) if abs(value) >= low), 3),
    )


def percent(env: api.Environment, share: float) -> str:
    return str(env._("%s%%", _figure(env, 100 * share, 0)))


@dataclass(frozen=True)
class Writer:
    """Writes about one result, which has a period and a currency."""

    env: api.Environment
    period: str
    currency: models.Model

    def money(self, amount: float) -> str:
        if 0 < abs(amount) < 10 * self.currency.rounding:
            return f"{formatLang(self.env, amount, digits=4)} {self.currency.name}"
        return str(formatLang(self.env, amount, currency_obj=self.currency))

    def estimate(self, amount: float) -> str:
        """Money to two significant digits, which is all that a simulation can tell."""
        rounded = float(f"{amount:.2g}")
        if abs(rounded) < 10:
            return self.money(rounded)
        return str(
            formatLang(
                self.env, rounded, currency_obj=self.currency, rounding_unit="units"
            )
        )

    def span(self, count: float, period: str | None = None) -> str:
        env, text = self.env, number(self.env, count)
        one, many = {
            "day": (env._("1 day"), env._("%s days", text)),
            "week": (env._("1 week"), env._("%s weeks", text)),
            "month": (env._("1 month"), env._("%s months", text)),
        }[period or self.period]
        return str(one if text == number(env, 1) else many)

    def value(self, name: str, value: Any) -> str:
        if name in METHODS:
            return labels.method_name(self.env, value)
        if name == "distribution":
            field = self.env["stock.buffer"]._fields["error_distribution"]
            return str(dict(field._description_selection(self.env)).get(value, value))
        if name == "error":
            return failures.translate(self.env, value)
        if name == "dates":
            return ", ".join(format_date(self.env, day) for day in value.split())
        if isinstance(value, str):
            return value
        if name == "service":
            return str(self.env._("%s%%", quantity(self.env, 100 * value, 3)))
        if name in MONEY:
            return self.money(value)
        if name == "days":
            return self.span(value, "day")
        if name in SPANS:
            return self.span(value)
        return percent(self.env, value) if name in SHARES else number(self.env, value)

    def fill(self, sentence: object, values: dict[str, Any]) -> str:
        """Translate a lazy ``sentence`` and fill it in. Each value's name decides its format."""
        words = {name: self.value(name, value) for name, value in values.items()}
        template = self.env._(sentence)
        return str(template % words)

    def notes(self, notes: list[dict[str, Any]]) -> str:
        """One line for each note."""
        return "\n".join(
            self.fill(SENTENCES[Code(note["code"])], note["values"]) for note in notes
        )

    def accuracy(self, scores: dict[str, dict[str, float]]) -> str:
        env, own, baseline = self.env, scores["forecast"], scores["baseline"]
        if "rmse" not in own or "rmse" not in baseline:
            return str(env._("There is too little history to test the forecast."))
        share = gain(own, baseline)
        values = {
            "share": percent(env, abs(share)),
            "own": number(env, own["rmse"]),
            "baseline": number(env, baseline["rmse"]),
        }
        if abs(share) < LEVEL_GAIN:
            text = env._(
                "Tested on the past, it was about as good as a 90-day moving average."
            )
        elif share > 0:
            text = env._(
                "Tested on the past, its error was %(share)s smaller than a 90-day moving "
                "average's: %(own)s a day against %(baseline)s.",
                **values,
            )
        else:
            text = env._(
                "Tested on the past, its error was %(share)s larger than a 90-day moving "
                "average's: %(own)s a day against %(baseline)s.",
                **values,
            )
        return str(text)

    def risk(self, chance: float, least: float = 0) -> str:
        """A probability of running out, as a count of order cycles.

        ``least`` is the smallest probability that the history can vouch for.
        """
        if not least and chance < 1 / RAREST_CYCLE:
            rarest = number(self.env, RAREST_CYCLE)
            return str(self.env._("less than 1 cycle of %s", rarest))
        if chance <= (least := max(least, 1 / RAREST_CYCLE)) < 1 / 3:
            cycles = int(float(f"{1 / least:.1g}"))
            return str(self.env._("at most 1 cycle of %s", number(self.env, cycles)))
        if chance > 2 / 3:
            return str(self.env._("most cycles"))
        cycles = round(float(f"{1 / chance:.2g}"))
        return str(self.env._("about 1 cycle of %s", number(self.env, cycles)))

    def red_zone(self, red_zone: dict[str, Any]) -> str:
        """Why a red zone is its size, from ``engine.RedZone.to_dict()``."""
        env, least = self.env, red_zone.get("least_risk", 0)
        lines = [self.notes(red_zone["notes"])]
        classic = red_zone["method"] == "classic"
        if classic and not lines[0]:
            lines = [
                env._("The red zone comes from the two factors of the buffer profile.")
            ]
        if red_zone["stockout_risk"] is not None:
            lines.append(
                env._("It runs out in %s.", self.risk(red_zone["stockout_risk"], least))
            )
        if not classic and red_zone["classic_stockout_risk"] is not None:
            lines.append(
                env._(
                    "The classic red zone of %(quantity)s would run out in %(risk)s.",
                    quantity=number(env, red_zone["classic"]),
                    risk=self.risk(red_zone["classic_stockout_risk"], least),
                )
            )
        if (
            not classic
            and red_zone["method"] != "monte_carlo"
            and red_zone["cost"] is not None
        ):
            lines.append(
                env._(
                    "In all, the buffer costs about %(cost)s a year, against %(classic)s.",
                    cost=self.estimate(red_zone["cost"]),
                    classic=self.estimate(red_zone["classic_cost"]),
                )
            )
        return "\n".join(filter(None, lines))
