"""Today's suggested transfers within one company. Call all of it with full rights.

A branch is supplied by its source, which shares what is too little. And stock that lies
spare in one warehouse goes to another, before more is bought.
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta

from odoo import api, fields, models

from ...engine.analysis import projection
from ...engine.analysis.transfers import Place, rebalance
from ..results.expected import ExpectedDemand
from .items import unit_costs
from .needs import fresh_positions
from .sources import Source, read_sources, smallest_unit, source_buffers, to_order

# Goods are not sent back the way that they came within so many days.
_NO_RETURN_DAYS = 28
# A giver keeps what its demand of so many days will make of its zones.
_LOOK_AHEAD_DAYS = 60
# With more buffers than this, only the row that a buyer opens is refreshed.
_MOST_REFRESHED = 2000
_FIGURES = (
    *("product_id", "warehouse_id", "location_id", "company_id", "active", "adu"),
    *("net_flow_position", "procure_recommended_qty", "procure_uom_id"),
    *(
        "red_zone_qty",
        "top_of_yellow",
        "top_of_green",
        "product_location_qty_available_not_res",
    ),
)


@dataclass(frozen=True)
class Transfer:
    """Quantities are in the product's unit.

    Attributes:
        asked: What the taker by itself would order.
        source: The giver as the taker's source. Without it, the stock is spare.
        short: The units of spare stock that avoid a shortage.
    """

    giver: models.Model
    taker: models.Model
    quantity: float
    asked: float
    source: Source | None = None
    short: float = 0.0


def suggest_transfers(
    env: api.Environment, into: models.Model | None = None
) -> list[Transfer]:
    """Return the present company's transfers, or those ``into`` one warehouse."""
    buffers = _shared_buffers(env, into)
    if len(buffers) <= _MOST_REFRESHED:
        fresh_positions(buffers)
    elif into:
        fresh_positions(buffers.filtered(lambda buffer: buffer.warehouse_id == into))
    asking = buffers.filtered("procure_recommended_qty")
    fed_by = source_buffers(asking)
    sources = read_sources(
        buffers.browse().union(*fed_by.values()).with_prefetch(buffers.ids)
    )
    found = []
    for alike in buffers.grouped("product_id").values():
        asked = {
            buffer: to_order(buffer)
            for buffer in alike
            if buffer.procure_recommended_qty
        }
        own = {branch: sources[fed_by[branch]] for branch in asked if branch in fed_by}
        spare = _from_spare_stock(alike, asked, own)
        for transfer in spare:
            asked[transfer.taker] -= transfer.quantity
        found += spare + _from_sources(asked, own)
    return [one for one in found if not into or one.taker.warehouse_id == into]


def _shared_buffers(env: api.Environment, into: models.Model | None) -> models.Model:
    """Return the buffers of the products that several warehouses hold, and that one needs."""
    buffers = env["stock.buffer"].sudo().with_context(active_test=True)
    own = [("company_id", "=", env.company.id)]
    shared = buffers._read_group(
        own, ["product_id"], having=[("warehouse_id:count_distinct", ">", 1)]
    )
    own.append(("product_id", "in", [product.id for [product] in shared]))
    if buffers.search_count(own) > _MOST_REFRESHED:
        needy = [*own, ("procure_recommended_qty", ">", 0)]
        needy += [("warehouse_id", "=", into.id)] if into else []
        own.append(("product_id", "in", buffers.search(needy).product_id.ids))
    return buffers.search_fetch(own, _FIGURES, order="id").with_company(env.company)


def _by_source(
    asked: dict[models.Model, float], sources: dict[models.Model, Source]
) -> dict[Source, dict[models.Model, float]]:
    groups: dict[Source, dict[models.Model, float]] = defaultdict(dict)
    for branch, source in sources.items():
        if asked[branch] > projection.NEGLIGIBLE:
            groups[source][branch] = asked[branch]
    return groups


def _from_sources(
    asked: dict[models.Model, float], sources: dict[models.Model, Source]
) -> list[Transfer]:
    return [
        Transfer(source.buffer, branch, share, asked[branch], source)
        for source, own in _by_source(asked, sources).items()
        for branch, share in source.shares(own).items()
        if branch.warehouse_id != source.buffer.warehouse_id
    ]


def _from_spare_stock(
    buffers: models.Model,
    asked: dict[models.Model, float],
    sources: dict[models.Model, Source],
) -> list[Transfer]:
    """Return the moves of one product's spare stock. Its needs are ``asked``."""
    groups = _by_source(asked, sources)
    due = {source.buffer: sum(own.values()) for source, own in groups.items()}
    spare = {
        buffer: _spare(buffer, due.get(buffer, 0))
        for buffer in buffers
        if buffer not in asked
    }
    givers = [buffer for buffer in spare if spare[buffer] > 0]
    # A branch takes from its source, if that has stock to spare itself.
    takers = [
        buffer
        for buffer in (asked if givers else ())
        if buffer not in sources
        or _is_tight(sources[buffer], due[sources[buffer].buffer])
    ]
    if not takers:
        return []
    places = [
        Place(spare=spare[one], daily=one.adu, holding=unit_costs(one)[1])
        for one in givers
    ]
    for one in takers:
        source = sources.get(one)
        days = one.dlt + (
            source.wait if source and source.free < due[source.buffer] else 0
        )
        short = max(one.adu * days - one.net_flow_position, 0)
        places.append(Place(wanted=asked[one], short=short, margin=unit_costs(one)[0]))
    both, came = givers + takers, _recent_senders(givers)
    barred = {
        (n, m)
        for n, giver in enumerate(givers)
        for m, taker in enumerate(both)
        if taker.warehouse_id in came[giver] | giver.warehouse_id
        or (taker in sources and sources[taker].buffer == giver)
    }
    cost = buffers.company_id.ddmrp_transfer_cost
    return [
        Transfer(
            both[move.giver],
            both[move.taker],
            move.units,
            asked[both[move.taker]],
            short=move.short,
        )
        for move in rebalance(places, cost, smallest_unit(buffers[0]), barred)
    ]


def _is_tight(source: Source, due: float) -> bool:
    buffer = source.buffer
    return bool(
        source.free < due or buffer.net_flow_position - due < buffer.top_of_green
    )


def _spare(buffer: models.Model, due: float) -> float:
    """Return what it can give: net flow above its top of green, stock above that of yellow."""
    flow, stock = (
        buffer.net_flow_position - due,
        buffer.product_location_qty_available_not_res - due,
    )
    if flow <= buffer.top_of_green or stock <= buffer.top_of_yellow:
        return 0.0
    today, growth = buffer.warehouse_id._forecast_today(), 1.0
    if buffer.forecast_result_id and buffer.adu > 0:
        rates = ExpectedDemand(buffer).rates
        growth = max(
            projection.daily_adus(rates, today, 1, _LOOK_AHEAD_DAYS)[0] / buffer.adu, 1
        )
    return float(
        min(flow - growth * buffer.top_of_green, stock - growth * buffer.top_of_yellow)
    )


def _recent_senders(givers: list[models.Model]) -> dict[models.Model, models.Model]:
    """Return the warehouses from which each of one product's buffers got goods lately."""
    moves = (
        givers[0]
        .env["stock.move"]
        .search(
            [
                ("product_id", "=", givers[0].product_id.id),
                ("state", "not in", ("draft", "cancel")),
                ("date", ">=", fields.Datetime.now() - timedelta(_NO_RETURN_DAYS)),
                ("location_id.usage", "in", ("internal", "transit")),
                (
                    "location_dest_id.warehouse_id",
                    "in",
                    [one.warehouse_id.id for one in givers],
                ),
            ]
        )
        .grouped(lambda move: move.location_dest_id.warehouse_id)
    )
    senders = {}
    for giver in givers:
        own = moves.get(giver.warehouse_id, giver.env["stock.move"])
        senders[giver] = (own | own.move_orig_ids).location_id.warehouse_id
    return senders
