"""What a buffer learns from the products that it goes into, and the shops that it supplies.

A parent's usual demand is in the component's own history already. So only the news is
passed on: what overrides, events, a launch or an end date change in the parent's
forecast. Where the component's history no longer fits the bills, because it is new or a
bill has changed, its whole forecast is taken from its parents for a time. An event or an
override that the component has too is no news to it. The news of the past year is passed
on as well, so that the component can take it out of its history.

A kit, or a parent without a forecast, is taken to go on at its recent rate. The effect of
its events is the planner's own figure, or else is learnt by the component.

``ddmrp_adjustment`` passes its own factors on. They are not in a stored forecast, so
nothing is counted twice.
"""

from datetime import date, timedelta
from functools import cache
from typing import Any

import numpy as np

from odoo import models
from odoo.exceptions import UserError

from ...display.failures import stored
from ...engine.analysis.network import PASSED_DAYS, as_spans
from ...engine.common.arrays import Floats
from ...engine.common.calendars import working_flags
from ..demand.events.effects import find_events
from ..supply.parent_margins import Volumes
from . import parents as walk
from .flows import Flow, Known, flow_maker, percentages
from .scope import days_of, given_back, too_low
from .usage import LEARNING_DAYS, RecentUsage, differ

# The sources of demand are summed over this many days for the planner.
SHOWN_DAYS = 91


def inherit_demand(buffers: models.Model, warehouse: models.Model) -> None:
    """Fill in ``inherited_demand`` for these buffers of one warehouse."""
    network, found = walk.Parents(warehouse), {}
    for buffer in buffers:
        try:
            found[buffer] = network.of(buffer._origin)
        except UserError as error:
            buffer.inherited_demand = {"problem": stored(error.args[0])}
    usage = network.usage
    usage.find_changed_bills(buffers.product_id)
    heirs = buffers.filtered(
        lambda b: b in found and (found[b] or b.product_id in usage.changed_bills)
    )
    if not heirs:
        return
    parents = [parent for buffer in heirs for parent in found[buffer]]
    usage.read_quantities(heirs.product_id.union(*(p.product for p in parents)))
    known, flow = _already_forecast(heirs, usage.monday), flow_maker(usage, parents)
    for buffer in heirs:
        feeds = network.feeds_production(buffer._origin)
        buffer.inherited_demand = _inherit_from(
            buffer,
            [(parent, flow(parent)) for parent in found[buffer]],
            usage,
            known[buffer],
            misfit=feeds and _history_lags_bills(buffer, found[buffer], usage),
        )


def _already_forecast(buffers: models.Model, first: date) -> dict[models.Model, Known]:
    """Return what each buffer's own forecast holds of the year from ``first``."""

    @cache
    def spans(event: models.Model) -> set[tuple[date, date]]:
        years = range(first.year - 1, first.year + 3)
        return {(begin, end) for _name, begin, end in event._dates(years)}

    events = find_events(buffers)
    return {
        buffer: Known(
            percentages(buffer._origin),
            {span for event in events.get(buffer, ()) for span in spans(event)},
        )
        for buffer in buffers
    }


def _inherit_from(
    buffer: models.Model,
    flows: list[tuple[walk.Parent, Flow]],
    usage: RecentUsage,
    known: Known,
    *,
    misfit: bool,
) -> dict[str, Any]:
    """Return the rows of overrides, and each parent's part in the coming demand."""
    replaced = misfit and bool(
        usage.consumed[buffer.product_id]
        or any(parent.factor and flow.planned.any() for parent, flow in flows)
    )
    to_learn = [flow.to_learn(known) for parent, flow in flows if parent.factor]
    # What the buffer learns is the event's whole effect on it, through every parent.
    learnt = {(event.first, event.last) for own in to_learn for event in own}
    known = known._replace(events=known.events | learnt)
    events = {tuple(one.to_list()) for own in to_learn for one in own.values()}
    daily, past, theirs, usually = np.zeros((4, PASSED_DAYS))
    if replaced:
        daily += usage.delivered[buffer.product_id] / LEARNING_DAYS
    sources = []
    for parent, flow in flows:
        planned, usual = parent.factor * flow.planned, parent.factor * flow.usual
        theirs += planned
        usually += usual
        if not replaced:
            daily += parent.factor * flow.news(known)
            past += parent.factor * flow.past_news(known)
        else:
            daily += planned - usual if parent.is_shop else planned
        if parent.buffer or planned.any():
            sources.append(
                {
                    "product_id": parent.product.id,
                    "shop_id": parent.is_shop and parent.buffer.id,
                    "factor": parent.factor,
                    "quantity": float(planned[:SHOWN_DAYS].sum()),
                    "news": float((planned - usual)[:SHOWN_DAYS].sum()),
                }
            )
    rows = (
        _inherited_rows(buffer, daily, usage.monday, replace=replaced)
        if replaced or daily.any()
        else []
    )
    year_ago = usage.monday - timedelta(PASSED_DAYS)
    past_rows = (
        _inherited_rows(buffer, past, year_ago, replace=False) if past.any() else []
    )
    overrides = buffer._origin.override_ids
    if "own" in overrides.mapped("scope"):
        # Percentages do not change a forecast that is taken from the parents.
        ahead = given_back(overrides, usage.monday, theirs, usually * (not replaced))
        before = np.full(PASSED_DAYS, usually[:28].mean())
        behind = given_back(overrides, year_ago, before + past, before)
        rows += _inherited_rows(buffer, ahead, usage.monday, on_totals=True)
        past_rows += _inherited_rows(buffer, behind, year_ago, on_totals=True)
    return {
        "rows": rows,
        "past_rows": past_rows,
        "too_low": too_low(overrides, usage.monday, theirs),
        "events": sorted(map(list, events)),
        "sources": sources,
        "volumes": _volumes(buffer, flows),
        "replaced": replaced,
    }


def _volumes(buffer: models.Model, flows: list[tuple[walk.Parent, Flow]]) -> Volumes:
    """Return a year of each parent's demand at its coming rate, or nothing if none has any."""
    # A parent whose parts are needed on several days is listed once for each.
    rates = {
        (parent.product, parent.buffer, parent.is_shop): flow.planned[
            :SHOWN_DAYS
        ].mean()
        for parent, flow in flows
        if parent.product != buffer.product_id
        # An ADU of 0 that was never forecast says nothing, and the past year stands.
        and (
            flow.planned.any() or not parent.buffer or parent.buffer.forecast_result_id
        )
    }
    volumes: Volumes = {}
    for (product, own_buffer, is_shop), rate in rates.items():
        name = "demand" if own_buffer and not is_shop else "sold"
        figures = volumes.setdefault(str(product.id), {})
        figures[name] = figures.get(name, 0) + round(365 * float(rate), 2)
    return volumes if any(rates.values()) else {}


def _history_lags_bills(
    buffer: models.Model, parents: list[walk.Parent], usage: RecentUsage
) -> bool:
    """Whether a bill has changed lately, and the history does not show that yet."""
    product, made_of = buffer.product_id, [p for p in parents if not p.is_shop]
    changed = any(parent.changed >= usage.since for parent in made_of)
    if not changed and product not in usage.changed_bills:
        return False
    if not (consumed := usage.consumed[product]):
        # A new component, unless it has a history of its own.
        return any(usage.made[p.product] for p in made_of) or not (
            usage.delivered[product] or buffer._origin.imported_stamp
        )
    expected = sum(
        p.factor * (usage.made if p.buffer else usage.delivered)[p.product]
        for p in made_of
    )
    if not differ(expected, consumed):
        return False
    above = product.browse().union(*(p.product for p in made_of))
    between = (p.product for p in made_of if not p.buffer and p.product.bom_line_ids)
    return not all(
        usage.consumed_as_billed(part, above) for part in (product, *between)
    )


def _inherited_rows(
    buffer: models.Model,
    daily: Floats,
    first: date,
    *,
    replace: bool = False,
    on_totals: bool = False,
) -> list[list[Any]]:
    """Turn demand by calendar day into overrides, with none after the product's end.

    Nothing is added to days for which the planner has set the total, unless ``on_totals``.
    """
    works = working_flags(buffer.warehouse_id._forecast_calendar(), first, PASSED_DAYS)
    # A closed day's demand moves to the working day before it, and that day stands in
    # for it, so that a weekend does not cut a span in two.
    latest = np.maximum.accumulate(np.where(works, np.arange(PASSED_DAYS), 0))
    daily = np.bincount(latest, daily, PASSED_DAYS).astype(np.float64)
    if end := buffer.product_id.demand_end_date:
        daily[max((end - first).days + 1, 0) :] = 0
    for one in buffer._origin.override_ids if not (replace or on_totals) else ():
        if one.kind == "quantity":
            daily[days_of(one, first)] = 0
    rows = []
    for begin, last, _ in as_spans(daily[latest], first):
        total = round(
            float(daily[(begin - first).days : (last - first).days + 1].sum()), 3
        )
        if replace:
            rows.append([str(begin), str(last), max(total, 0)])
        elif total:
            rows.append([str(begin), str(last), None, None, total])
    return rows
