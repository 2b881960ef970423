"""The events that concern a buffer, and what other buffers show of their effects."""

import zlib
from collections import Counter, defaultdict
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain

from .... import engine
from ..history import History

# A buffer leans on others until it has seen this many events of a kind.
ENOUGH_EVENTS = 3
# It leans on at most this many of them.
MAX_LENDERS = 12


def _seen_too_seldom(events: tuple[engine.Event, ...], history: History) -> set[str]:
    """Return the names of the coming events of which the history has seen few."""
    sold, today = history.daily > 0, history.end
    launch = history.start + timedelta(int(sold.argmax())) if sold.any() else today
    past = {(one.name, one.last) for one in events if launch <= one.last < today}
    seen = Counter(name for name, _last in past)
    coming = {one.name for one in events if one.last >= today}
    return {name for name in coming if seen[name] < ENOUGH_EVENTS}


def find_events(buffers: models.Model) -> dict[models.Model, tuple[models.Model, ...]]:
    """Return the events of each buffer that has any, the most specific last."""
    places = {b: (b.product_id._origin, b.warehouse_id._origin) for b in buffers}
    found = buffers.env["ddmrp.forecast.event"]._concerning(set(places.values()))
    return {b: found[place] for b, place in places.items() if place in found}


def event_arguments(
    selection: models.Model, histories: dict[int, History]
) -> dict[int, dict[str, Any]]:
    """Return the events and their priors for ``engine.DemandRequest``, by buffer id.

    ``histories`` holds those of these buffers. Those of lenders are added to it.
    """
    buffers = selection.filtered(
        lambda b: b.events_stamp or b._forecast_inherited_events()
    )
    if not buffers:
        return {}
    events = _dated_events(buffers, histories)
    # Other buffers cannot say how much of this one's demand comes from a parent, so
    # an inherited event is learnt from its own history alone.
    wanted = {b: _seen_too_seldom(events[b.id], histories[b.id]) for b in buffers}
    priors = _event_priors(selection, {b: n for b, n in wanted.items() if n}, histories)
    return {
        buffer.id: {
            "events": (
                *map(engine.Event.from_list, buffer._forecast_inherited_events()),
                *events[buffer.id],
            ),
            "event_priors": priors.get(buffer.id, ()),
        }
        for buffer in buffers
    }


def _dated_events(
    buffers: models.Model, histories: dict[int, History]
) -> dict[int, tuple[engine.Event, ...]]:
    """Return each buffer's events with all their dates, by buffer id."""
    dated = buffers.env["ddmrp.forecast.event"]._cached_occurrences()
    found = find_events(buffers)
    return {
        buffer.id: tuple(
            one
            for event in found.get(buffer, ())
            for one in dated(
                event, histories[buffer.id].start, histories[buffer.id].end
            )
        )
        for buffer in buffers
    }


def _event_priors(
    buffers: models.Model,
    wanted: dict[models.Model, set[str]],
    histories: dict[int, History],
) -> dict[int, tuple[engine.EventEffect, ...]]:
    """Return what other buffers show of the events that each buffer asks about.

    The lenders are the oldest buffers that have had such an event: those of the same
    category if they show anything, and otherwise those of the company.
    """

    @cache
    def had(company: models.Model, today: date) -> dict[str, models.Model]:
        return dict(buffers.env["ddmrp.forecast.event"]._past_by_name(company, today))

    @cache
    def oldest(events: models.Model, category: int | None) -> list[int]:
        domain = events._buffer_domain()
        if category:
            domain &= Domain("product_categ_id", "=", category)
        return list(buffers.sudo().search(domain, order="id", limit=MAX_LENDERS).ids)

    choices = {}
    for buffer, names in wanted.items():
        past = had(buffer.company_id, histories[buffer.id].end)
        for name in names:
            if events := past.get(name.casefold()):
                scopes = (buffer.product_categ_id.id or None, None)
                choices[buffer.id, name] = [oldest(events, one) for one in scopes]
    ids = {id_ for groups in choices.values() for group in groups for id_ in group}
    effects = _event_effects(buffers.sudo().browse(sorted(ids)), histories)

    @cache
    def pooled(name: str, lenders: tuple[int, ...]) -> tuple[engine.EventEffect, ...]:
        shown = (one for id_ in lenders for one in effects[id_] if one.name == name)
        return engine.pool_event_effects(shown)

    priors: dict[int, tuple[engine.EventEffect, ...]] = defaultdict(tuple)
    for (borrower, name), groups in sorted(choices.items()):
        near, far = (tuple(n for n in group if n != borrower) for group in groups)
        priors[borrower] += pooled(name, near) or pooled(name, far)
    return priors


def _event_effects(
    buffers: models.Model, histories: dict[int, History]
) -> dict[int, tuple[engine.EventEffect, ...]]:
    """Return what events have done to each of these buffers, by buffer id."""
    if not buffers:
        return {}
    buffers._forecast_add_histories(histories)
    events = _dated_events(buffers, histories)
    calendars = {house: house._forecast_calendar() for house in buffers.warehouse_id}
    effects: dict[int, tuple[engine.EventEffect, ...]] = dict.fromkeys(buffers.ids, ())
    for buffer in buffers:
        history = histories[buffer.id]
        spans = history.spans
        # A lender's absurd history is reported by its own run.
        with suppress(engine.EngineError):
            effects[buffer.id] = engine.event_effects(
                engine.DemandRequest(
                    history.start,
                    history.daily,
                    calendars[buffer.warehouse_id],
                    on_hand=history.on_hand,
                    spans=None if spans is None else spans.astype(float),
                    events=events[buffer.id],
                )
            )
    return effects


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    events_stamp = fields.Char(
        compute="_compute_forecast_events_stamp",
        compute_sudo=True,
        help="Changes whenever the events that concern this buffer do.",
    )

    @api.depends("company_id", "warehouse_id", "product_id.categ_id.parent_path")
    def _compute_forecast_events_stamp(self) -> None:
        @cache
        def text(event: models.Model) -> str:
            dates = event.repeat, event.date_from, event.date_to, event.country_id.id
            region = [event.state_id.id] if event.repeat == "holidays" else []
            return repr((event.name, event.factor, *map(str, dates), *region))

        self.events_stamp = False
        for buffer, events in find_events(self).items():
            content = "".join(map(text, events)).encode()
            buffer.events_stamp = f"{zlib.crc32(content):08x}"

    def action_view_events(self) -> dict[str, Any]:
        self.ensure_one()
        self.check_access("read")
        action = self.env["ir.actions.actions"]._for_xml_id(
            "ddmrp_forecast.action_events"
        )
        ids = [event.id for event in find_events(self).get(self, ())]
        domain = ["|", ("id", "in", ids), ("product_ids", "in", self.product_id.ids)]
        context = {
            "default_company_id": self.company_id.id,
            "default_product_ids": self.product_id.ids,
        }
        return {**action, "domain": domain, "context": context}
