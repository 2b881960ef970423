"""To Review, and going back to the previous forecast."""

from random import Random
from typing import Any

from odoo import models

from ..company import Company
from ..promises import AS_SHOWN, NOT_IGNORED, expect, expect_equal
from .register import action, is_forecast
from .watching import attempt, expect_restored, picture

# The buffer's figures, and the columns of To Review that foretell them.
ROW = {
    "adu": "new_adu",
    "red_zone_qty": "new_red_zone_qty",
    "top_of_yellow": "top_of_yellow",
    "top_of_green": "top_of_green",
}


def _waits(company: Company, key: str) -> bool:
    return bool(company.buffer(key).held_result_id)


def _row(result: models.Model) -> dict[str, Any]:
    return {name: result[column] for name, column in ROW.items()}


def accept(company: Company, buffer: models.Model) -> None:
    """Press Use New. If the result was sized again and has moved, look and press again."""
    name = buffer.product_id.name
    for _press in range(2):
        held = buffer.held_result_id
        shown = _row(held)
        attempt(company, held.action_accept)
        if not buffer.held_result_id:
            expect_equal(AS_SHOWN, f"Use New on {name}", shown, buffer)
            return
        moved = _row(buffer.held_result_id) != shown
        expect(moved, AS_SHOWN, f"Use New on {name} is refused, with no way forward.")
    expect(False, AS_SHOWN, f"Use New on {name} asks again and again.")


@action(_waits)
def use_new(company: Company, key: str, random: Random) -> None:
    buffer = company.buffer(key)
    held = buffer.held_result_id
    accept(company, buffer)
    if held.state == "applied":
        # A colleague still has the row on screen.
        _answer, told = attempt(company, held.with_user(company.manager).action_reject)
        expect(told, NOT_IGNORED, "Keep Old on an accepted result looks successful.")


@action(_waits)
def use_new_after_a_cent(company: Company, key: str, random: Random) -> None:
    company.products[key].with_user(company.manager).standard_price += 0.01
    company.wait()
    if _waits(company, key):
        accept(company, company.buffer(key))


@action(_waits)
def keep_old(company: Company, key: str, random: Random) -> None:
    buffer = company.buffer(key)
    before = picture(buffer)
    buffer.held_result_id.action_reject()
    expect_restored(buffer, before, "Keep Old")
    expect(not buffer.held_result_id, NOT_IGNORED, f"Keep Old left {key} waiting.")


@action(is_forecast)
def revert(company: Company, key: str, random: Random) -> None:
    """Go back to the previous forecast, whenever that was made."""
    buffer = company.buffer(key)
    used = buffer.forecast_result_id
    _answer, told = attempt(company, buffer.action_revert_forecast)
    changed = buffer.forecast_result_id != used
    expect(changed or told, NOT_IGNORED, f"Revert left the forecast of {key} in use.")
