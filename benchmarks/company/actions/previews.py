"""The wizards that show an outcome first: Run Forecast, What If and overrides for many."""

from random import Random
from typing import Any

from odoo import models

from .. import day
from ..company import Company
from ..promises import AS_SHOWN, NO_FAULT, NOT_IGNORED, expect, expect_equal
from .register import action, has_buffer, is_forecast, is_selling
from .review import accept
from .watching import expect_restored, picture

PREVIEWED = {
    "new_adu": "adu",
    "new_red": "red_zone_qty",
    "new_yellow": "yellow_zone_qty",
    "new_green": "green_zone_qty",
    "new_priority": "planning_priority_level",
    "new_order": "procure_recommended_qty",
}


def _with_others(company: Company, key: str, random: Random, most: int) -> models.Model:
    others = (company.buffer(one) for one in random.sample(list(company.items), most))
    return company.buffer(key).union(*others)


def _finish(company: Company, wizard: models.Model, opened: Any = None) -> None:
    """Wait for a wizard, and for the one that it `opened`. Neither may have failed."""
    company.wait()
    wizards = [wizard]
    if isinstance(opened, dict) and opened.get("res_model") == "ddmrp.forecast.apply":
        wizards.append(company.as_planner(opened["res_model"]).browse(opened["res_id"]))
    for one in wizards:
        if one.exists():
            expect(not one.failures, NO_FAULT, f"{one._description}: {one.failures}")


def _target(buffers: models.Model) -> float:
    return float(sum(buffers.mapped("on_hand_target_value")))


@action(has_buffer, wide=True)
def run_forecast(company: Company, key: str, random: Random) -> None:
    buffers = _with_others(company, key, random, 2)
    choice = random.choice(({}, {}, {"red_zone_method": "service_level"}))
    wizard = company.as_planner("ddmrp.forecast.wizard", buffers).create(choice)
    wizard.action_preview()
    _finish(company, wizard)
    shown = {
        line.result_id.buffer_id: {name: line[new] for new, name in PREVIEWED.items()}
        for line in wizard.line_ids
    }
    _finish(company, wizard, wizard.action_apply())
    for buffer, figures in shown.items():
        name = buffer.product_id.name
        expect_equal(AS_SHOWN, f"Run Forecast on {name}", figures, buffer)
        expect(buffer.forecast_enabled, NOT_IGNORED, f"{name} is still classic.")


@action(is_selling, wide=True)
def override_many(company: Company, key: str, random: Random) -> None:
    buffers = _with_others(company, key, random, 3) | company.buffer("promoted")
    if rate := company.items[key].rate * (random.random() < 0.5):
        # A large open order already stands for part of the coming demand.
        day.book(company, key, 12 * rate, company.items[key].lead_time + 2)
        company.buffer(key).run_forecast()
    wizard = company.as_planner("ddmrp.forecast.bulk.override", buffers).create(
        {
            "percent": random.choice((0.3, -0.2)),
            "reason": "A campaign",
            "date_from": company.in_days(0),
            "date_to": company.in_days(random.randint(10, 30)),
        }
    )
    if not any(buffers.mapped("adu_uses_forecast")):
        return
    wizard.action_preview()
    _finish(company, wizard)
    meant, shown = wizard.buffer_ids, wizard.new_stock_value
    wizard.action_apply()
    company.wait()
    for buffer in meant.filtered("held_result_id"):
        accept(company, buffer)
    given = {"the stock value": _target(meant)}
    expect_equal(AS_SHOWN, "Override Many Buffers", {"the stock value": shown}, given)


@action(lambda c, key: is_forecast(c, key) and is_selling(c, key), wide=True)
def agree_demand(company: Company, key: str, random: Random) -> None:
    """Type a figure for a product in the Demand Review. Half the time, undo it."""
    grid, row = (
        company.as_planner("ddmrp.forecast.grid"),
        f"p{company.products[key].id}",
    )

    def agreed() -> list[float]:
        rows = grid.get_grid()["rows"]
        return next((one["units"]["agreed"] for one in rows if one["key"] == row), [])

    month, before = random.randint(1, 2), agreed()
    if not before or before[month] < 1:
        return
    figure = round(before[month] * random.choice((1.3, 2))) + 1
    cell = [row, grid.get_grid()["months"][month], figure]
    opened = grid.preview_cells("units", [cell])
    wizard = company.as_planner(opened["res_model"]).browse(opened["res_id"])
    _finish(company, wizard)
    wizard.action_apply()
    company.wait()
    given = agreed()[month]
    expect(abs(given - figure) < 0.1, AS_SHOWN, f"{figure} of {key} became {given}.")
    if random.random() < 0.5:
        grid.undo(wizard.id)
        company.wait()
        expect(agreed()[month] < figure, NOT_IGNORED, f"Undo left {key} as agreed.")


def _replay(company: Company, buffers: models.Model, **values: Any) -> models.Model:
    wizard = company.as_planner("ddmrp.forecast.whatif", buffers).create(
        {"days": 56, **values}
    )
    wizard.action_replay()
    _finish(company, wizard)
    return wizard


@action(is_selling)
def adopt(company: Company, key: str, random: Random) -> None:
    """Adopt an alternative of What If. Half the time, revert it."""
    buffer = company.buffer(key)
    tried: tuple[dict[str, Any], ...] = (
        {"minimum_order": 25 * company.items[key].rate + 100},
        {"review_days": 7},
        {"choose_method": True},
        {},
    )
    wizard = _replay(company, buffer, **random.choice(tried))
    lines = wizard.line_ids.filtered("can_adopt")
    if not lines:
        return
    line = lines.filtered(lambda one: one.key in ("tried", "methods"))
    line, before = line or random.choice(lines), picture(buffer)
    used = buffer.forecast_result_id
    _finish(company, wizard, line.action_adopt())
    expect(
        buffer.forecast_result_id != used, NOT_IGNORED, f"Adopt left {key} as it was."
    )
    if random.random() < 0.5 and buffer.forecast_enabled:
        buffer.action_revert_forecast()
        expect_restored(buffer, before, "Adopt and Revert")


@action(lambda c, key: is_forecast(c, key) and is_selling(c, key), wide=True)
def adopt_budget(company: Company, key: str, random: Random) -> None:
    buffers = _with_others(company, key, random, 1) | company.buffer("promoted")
    budget = round(_target(buffers) * random.uniform(0.8, 1.3))
    wizard = _replay(company, buffers, budget=budget)
    if line := wizard.line_ids.filtered(lambda one: one.key == "budget"):
        shown = {"the target": line.target_value}
        _finish(company, wizard, line.action_adopt())
        given = {"the target": _target(buffers)}
        expect_equal(AS_SHOWN, f"A budget of {budget}", shown, given)
