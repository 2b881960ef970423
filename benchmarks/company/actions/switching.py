"""Between rules and buffers: take over, go back, stop and archive."""

from random import Random

from odoo import models

from ..company import Company
from ..promises import NOT_IGNORED, ONE_SUPPLIER, RESTORED, expect, note_switch
from .register import action, has_buffer
from .watching import expect_restored, picture


def _lacks_buffer(company: Company, key: str) -> bool:
    kept_by = company.items[key].kept_by
    return kept_by in ("rule", "route") and not has_buffer(company, key)


def _taken_over(company: Company, key: str) -> bool:
    kept_by = company.items[key].kept_by
    return kept_by in ("rule", "route") and has_buffer(company, key)


def _create_buffer(company: Company, key: str) -> models.Model:
    """Go through Where to Put Buffers for one product, and return the wizard."""
    note_switch(company, key)
    product = company.products[key]
    wizard = company.as_manager("ddmrp.forecast.placement").create(
        {"category_ids": product.categ_id.ids, "warehouse_ids": company.house(key).ids}
    )
    wizard.action_advise()
    company.wait()
    line = wizard.line_ids.filtered(lambda one: one.product_id == product)
    expect(line, NOT_IGNORED, f"Where to Put Buffers leaves out {key}.")
    wizard.line_ids.ticked = False
    line.ticked = True
    wizard.action_create()
    company.wait()
    created = has_buffer(company, key)
    expect(created or line.failure, NOT_IGNORED, f"{key} got no buffer, and no reason.")
    return wizard


@action(_lacks_buffer)
def take_over(company: Company, key: str, random: Random) -> None:
    _create_buffer(company, key)


@action(_lacks_buffer)
def take_over_and_undo(company: Company, key: str, random: Random) -> None:
    rule, routes = company.rule(key), company.products[key].route_ids
    _create_buffer(company, key).action_undo()
    company.wait()
    same = (rule, routes) == (company.rule(key), company.products[key].route_ids)
    expect(same, RESTORED, f"{key} has not got its rule and its routes back.")


def _stop(company: Company, buffers: models.Model, *, go_back: bool) -> None:
    wizards = company.as_manager if go_back else company.as_planner
    wizard = wizards("ddmrp.forecast.stop", buffers).create({"restore_rules": go_back})
    wizard.action_stop()
    company.wait()
    expect(not wizard.failures, NOT_IGNORED, f"Stop failed: {wizard.failures}")


@action(_taken_over)
def go_back(company: Company, key: str, random: Random) -> None:
    """Stop with Go Back to the Rules. The buffer may be classic by now."""
    note_switch(company, key)
    buffers = company.buffer(key)
    if not buffers.forecast_enabled:
        buffers |= company.buffers().filtered("forecast_enabled")[:1]
    _stop(company, buffers, go_back=True)
    back = not has_buffer(company, key)
    expect(back, ONE_SUPPLIER, f"The buffer of {key} still orders after going back.")


@action(lambda company, key: company.buffer(key).forecast_enabled)
def stop(company: Company, key: str, random: Random) -> None:
    buffer = company.buffer(key)
    _stop(company, buffer, go_back=False)
    classic = buffer.active and not buffer.forecast_enabled
    expect(classic, NOT_IGNORED, f"{key} is not a classic buffer after Stop.")


@action(_taken_over)
def archive(company: Company, key: str, random: Random) -> None:
    note_switch(company, key)
    company.buffer(key).action_archive()


@action(lambda c, key: c.buffer(key, active=False) and not has_buffer(c, key))
def unarchive(company: Company, key: str, random: Random) -> None:
    note_switch(company, key)
    company.buffer(key, active=False)[:1].action_unarchive()


@action(has_buffer)
def archive_and_undo(company: Company, key: str, random: Random) -> None:
    buffer = company.buffer(key)
    before = picture(buffer)
    note_switch(company, key)
    buffer.action_archive()
    buffer.action_unarchive()
    expect_restored(buffer, before, "archiving and unarchiving")
