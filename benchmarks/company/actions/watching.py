"""Watch what an action does to the zone schedule, and what the planner is told."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

import psycopg2

from odoo import models
from odoo.exceptions import AccessError, MissingError, UserError

from ..company import Company
from ..promises import NOT_IGNORED, RESTORED, expect, expect_equal

DAYS = 90
FIGURES = ("adu", "red", "yellow", "green")
BANNERS = ("held_result_id", "forecast_kept_until", "forecast_outdated")
SETTINGS = (
    *("adu_calculation_method", "red_zone_method", "forecast_method", "review_days"),
    *("service_target", "minimum_order_quantity", "procure_min_qty"),
)


@dataclass(frozen=True)
class Picture:
    """What a buffer is like at one moment."""

    schedule: list[dict[str, Any]]
    settings: dict[str, Any]
    waiting: bool


def picture(buffer: models.Model) -> Picture:
    buffer.env.invalidate_all()
    settings = {name: buffer[name] for name in SETTINGS}
    return Picture(buffer.zones_ahead(days=DAYS), settings, bool(buffer.held_result_id))


def settled(buffer: models.Model) -> Picture:
    """Forecast first, so that only the coming action can move the zones."""
    if buffer.forecast_enabled:
        buffer.run_forecast()
        if buffer.held_result_id:
            # The ADU in use has not yet been set against the orders of this morning.
            buffer.sudo()._forecast_take_effect()
    return picture(buffer)


def attempt(company: Company, work: Callable[[], Any]) -> tuple[Any, bool]:
    """Do `work` as one request. Return its answer, and whether the planner got a message.

    A refusal undoes the request, and its answer is None. Odoo words a broken constraint
    as a refusal too.
    """
    env = company.env
    last = env["bus.bus"].search([], order="id desc", limit=1).id or 0
    try:
        with env.cr.savepoint():
            answer = work()
    except (AccessError, MissingError):
        raise
    except (UserError, psycopg2.IntegrityError):
        return None, True
    company.wait()
    notices = [("id", ">", last), ("message", "like", "simple_notification")]
    shown = isinstance(answer, dict) and answer.get("params", {}).get("message")
    warned = bool(shown) and answer["params"].get("type") != "success"
    return answer, warned or bool(env["bus.bus"].search_count(notices))


def expect_effect(buffer: models.Model, before: Picture, told: bool, what: str) -> None:
    expect(
        told or picture(buffer).schedule != before.schedule,
        NOT_IGNORED,
        f"{what} left the zones of {buffer.product_id.name} as they were, without a word.",
    )


def _top(day: dict[str, Any]) -> float:
    return float(day["red"] + day["yellow"] + day["green"])


def expect_restored(buffer: models.Model, before: Picture, what: str) -> None:
    """Expect the same settings, and the same zones but for the dead band and rounding."""
    after, what = picture(buffer), f"{buffer.product_id.name} after {what}"
    expect_equal(RESTORED, what, before.settings, after.settings)
    expect(before.waiting or not after.waiting, RESTORED, f"{what} is in To Review.")
    band = 2 * buffer.dead_band
    for old, new in zip(before.schedule, after.schedule, strict=True):
        for name in FIGURES:
            rounding = 0.011 if name == "adu" else 1
            # Toward a product's end, a zone is what those under it leave of a fixed top.
            cut = name in ("yellow", "green") and _top(new) == _top(old)
            expect(
                cut or abs(new[name] - old[name]) <= band * old[name] + rounding,
                RESTORED,
                f"{what}: {name} on {old['date']} was {old[name]}, and is {new[name]}.",
            )


def edit_and_undo(
    company: Company,
    buffer: models.Model,
    random: Random,
    what: str,
    edit: Callable[[], Any],
    undo: Callable[[Any], Any] = lambda record: record.unlink(),
    *,
    banners: Sequence[str] = (),
) -> None:
    """Make an edit that must show. Half the time, undo it with what `edit` returned.

    A note on the new record tells the planner why it does not count. So do the
    fields `banners` of the buffer's form.
    """
    before = settled(buffer)
    answer, told = attempt(company, edit)
    told |= bool(getattr(answer, "note", False))
    told |= any(buffer[name] for name in banners)
    expect_effect(buffer, before, told, what)
    if answer is not None and random.random() < 0.5:
        undo(answer)
        company.wait()
        expect_restored(buffer, before, f"undoing {what.lower()}")
