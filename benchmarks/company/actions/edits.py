"""What the planner knows: overrides, corrections, imports, events, closures and dates."""

import base64
from datetime import date
from random import Random
from typing import Any

from odoo import models

from .. import catalogue
from ..company import Company
from ..promises import NO_FAULT, NOT_IGNORED, expect
from .register import action, has_buffer, is_forecast, is_selling
from .watching import BANNERS, attempt, edit_and_undo, expect_restored, settled


def _span(company: Company, first: int, days: int) -> dict[str, date]:
    return {
        "date_from": company.in_days(first),
        "date_to": company.in_days(first + days - 1),
    }


def _usage(company: Company, key: str) -> int:
    return catalogue.usage(company.items, key)


@action(is_selling)
def override(company: Company, key: str, random: Random) -> None:
    buffer, days = company.buffer(key), random.randint(14, 30)
    values = {"buffer_id": buffer.id, "reason": "A tender"}
    values |= _span(company, random.choice((0, 3, 20)), days)
    if random.random() < 0.8:
        values["percent"] = random.choice((-0.6, 0.5, 1))
    else:
        values |= {"kind": "quantity", "quantity": 3 * days * _usage(company, key)}
    overrides = company.as_planner("ddmrp.forecast.override")
    edit_and_undo(
        company, buffer, random, "An override", lambda: overrides.create(values)
    )


def _shops(company: Company, key: str) -> list[str]:
    """Return the selling shops of an item that is forecast, and has no total yet."""
    shops = [name for name, item in company.items.items() if item.shop_of == key]
    suits = shops and is_forecast(company, key) and is_selling(company, key)
    return [name for name in shops if suits and is_selling(company, name)]


@action(_shops)
def stop_own_sales(company: Company, key: str, random: Random) -> None:
    """Set a warehouse's total to nothing, which must leave what its shops need."""
    buffer = company.buffer(key)
    values = {
        "buffer_id": buffer.id,
        "reason": "The counter closes",
        "kind": "quantity",
    }
    override = company.as_planner("ddmrp.forecast.override").create(
        values | _span(company, 0, random.randint(60, 90))
    )
    company.wait()
    if not override.note:
        expect(buffer.adu > 0, NO_FAULT, f"{key} has no ADU left for its shops.")
    override.unlink()


@action(lambda company, key: company.buffer(key).override_ids)
def delete_override(company: Company, key: str, random: Random) -> None:
    random.choice(company.buffer(key).override_ids.sorted("id")).unlink()


def _has_own_past(company: Company, key: str) -> bool:
    """A part's forecast follows the products that use it, and not its own past."""
    return is_selling(company, key) and company.items[key].sold


@action(_has_own_past)
def correct(company: Company, key: str, random: Random) -> None:
    buffer = company.buffer(key)
    values = {
        "buffer_id": buffer.id,
        "action": "retype",
        "quantity": 28 * random.uniform(2, 4) * max(_usage(company, key), buffer.adu),
        "reason": "Booked on another product",
        **_span(company, -random.randint(28, 35), 28),
    }
    corrections = company.as_planner("ddmrp.forecast.correction")
    edit_and_undo(
        company, buffer, random, "A correction", lambda: corrections.create(values)
    )


@action(is_forecast)
def review_history(company: Company, key: str, random: Random) -> None:
    """Decide on a period under Demand History, and press Undo Decision."""
    buffer = company.buffer(key)
    before, opened = settled(buffer), buffer.action_review_history()
    review = company.as_planner(opened["res_model"]).browse(opened["res_id"])
    if undecided := review.period_ids.filtered(lambda one: not one.decision_ids):
        period = max(undecided, key=lambda one: one.recorded)
        day = period.date_from
        getattr(period, random.choice(("action_accept", "action_reject")))()
        review.period_ids.filtered(lambda one: one.date_from == day).action_undo()
        expect_restored(buffer, before, "Undo Decision")


def _can_import(company: Company, key: str) -> bool:
    forecast = is_forecast(company, key)
    return _has_own_past(company, key) and forecast and _coded(company, key)


def _import(company: Company, key: str, days: range, quantity: float) -> models.Model:
    """Import this quantity for each of the days, forecast with it, and return the import."""
    buffer = company.buffer(key)
    rows = [f"{key},{company.date_of(day)},{quantity}" for day in days]
    content = "\n".join(["item,date,quantity", *rows]).encode()
    wizard = company.as_planner("ddmrp.demand.wizard").create(
        {
            "file": base64.b64encode(content),
            "filename": "past.csv",
            "overlap": "file",
            "location_id": buffer.location_id.id,
        }
    )
    wizard.action_preview()
    opened = wizard.action_import()
    buffer.run_forecast()
    return company.as_planner(opened["res_model"]).browse(opened["res_id"])


@action(_can_import)
def undo_import(company: Company, key: str, random: Random) -> None:
    """Import a busier past, forecast with it, and undo the import."""
    buffer = company.buffer(key)
    before = settled(buffer)
    _import(company, key, range(-60, 0), 5 * _usage(company, key)).action_undo()
    company.wait()
    expect_restored(buffer, before, "Undo Import")


@action(_can_import)
def answer_tender(company: Company, key: str, random: Random) -> None:
    """Import a past tender, answer the question if there is one, and take both back."""
    buffer = company.buffer(key)
    before, decided = settled(buffer), buffer.correction_ids
    imported = _import(company, key, range(-41, -39), 200 * _usage(company, key))
    if asked := buffer.exception_ids.filtered(lambda e: e.kind == "unusual_order"):
        answer = random.choice(("action_one_off", "action_will_recur"))
        getattr(company.as_planner(asked._name).browse(asked.id), answer)()
        expect(asked.state == "cleared", NOT_IGNORED, f"{key} is asked about again.")
    imported.action_undo()
    (buffer.correction_ids - decided).unlink()
    company.wait()
    expect_restored(buffer, before, "undoing a tender")


def _coded(company: Company, key: str) -> bool:
    return bool(company.products[key].default_code == key)


@action(lambda c, key: _has_own_past(c, key) and is_forecast(c, key))
def record_event(company: Company, key: str, random: Random) -> None:
    values = {
        "name": "Promotion",
        "product_ids": company.products[key].ids,
        "factor": random.choice((2, 3)),
        **_span(company, random.randint(1, 30), 10),
    }
    events, buffer = company.as_planner("ddmrp.forecast.event"), company.buffer(key)
    edit_and_undo(
        company,
        buffer,
        random,
        "An event",
        lambda: events.create(values),
        banners=BANNERS,
    )


def _vendor(company: Company, key: str) -> models.Model:
    """Return an item's vendor, unless another could deliver instead."""
    vendors = company.products[key].seller_ids.partner_id
    return (
        vendors if len(vendors) == 1 and not company.items[key].shop_of else vendors[:0]
    )


def _may_close(company: Company, key: str) -> bool:
    coming = [
        ("partner_id", "=", _vendor(company, key).id),
        ("date_to", ">=", company.in_days(0)),
    ]
    closures = company.env["ddmrp.forecast.closure"]
    return bool(
        is_selling(company, key)
        and _vendor(company, key)
        and not closures.search_count(coming)
    )


@action(_may_close, wide=True)
def record_closure(company: Company, key: str, random: Random) -> None:
    values = {
        "name": "Stocktaking",
        "partner_id": _vendor(company, key).id,
        **_span(company, random.randint(16, 30), 21),
    }
    closures, buffer = company.as_planner("ddmrp.forecast.closure"), company.buffer(key)
    edit_and_undo(company, buffer, random, "A closure", lambda: closures.create(values))


def _set_date(company: Company, key: str, random: Random, name: str, days: int) -> None:
    buffer = company.buffer(key)

    def write(value: Any) -> bool:
        return bool(buffer.write({name: value}))

    edit_and_undo(
        company,
        buffer,
        random,
        f"The {buffer._fields[name].string}",
        lambda: write(company.in_days(days)),
        lambda _done: write(False),
        banners=["launch_note"] if name == "demand_launch_date" else [],
    )


@action(is_selling)
def launch(company: Company, key: str, random: Random) -> None:
    _set_date(company, key, random, "demand_launch_date", random.randint(10, 30))


@action(is_selling)
def end(company: Company, key: str, random: Random) -> None:
    _set_date(company, key, random, "demand_end_date", random.randint(10, 60))


@action(has_buffer)
def mistype_dates(company: Company, key: str, random: Random) -> None:
    """Type an end before the launch, or in the year 1. Neither may give a traceback."""
    buffer, names = company.buffer(key), ["demand_launch_date", "demand_end_date"]
    old = {name: buffer[name] for name in names}
    dates = dict(zip(names, (company.in_days(30), company.in_days(5)), strict=True))
    answer, _told = attempt(company, lambda: buffer.write(dates))
    expect(answer is None, NO_FAULT, "An end before the launch was saved.")
    if attempt(company, lambda: buffer.write({random.choice(names): date.min}))[0]:
        buffer.write(old)
