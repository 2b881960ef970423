"""Imported history, joined with each buffer's stock moves."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from odoo import api, fields, models
from odoo.tools import SQL, split_every

from ....engine.common.arrays import Flags, Floats, Ints
from ....engine.common.calendars import working_flags
from ....engine.history import imported
from ..history import History, demand_products, read_move_history, unit_factor
from .rows import EPOCH, REACH, layers_query, to_layer

BATCH = 1000


def _read_imported(
    buffers: models.Model, query: SQL
) -> dict[models.Model, list[tuple[Any, ...]]]:
    """Run ``query`` and group its rows by buffer.

    Each row must start with a product id and a location id.
    """
    buffers.env["ddmrp.demand.history"].flush_model()
    buffers.env["ddmrp.demand.import"].flush_model()
    by_product = defaultdict(list)
    for row in buffers.env.execute_query(query):
        by_product[row[0]].append(row)
    if not by_product:
        return {}
    places = {row[1] for rows in by_product.values() for row in rows}
    known = buffers.location_id.sudo().browse(places)
    paths = {place.id: place.parent_path for place in known}
    owners = {place.id: place.company_id for place in known}
    found = {
        buffer: [
            row
            for product_id in demand_products(buffer).ids
            for row in by_product.get(product_id, ())
            if paths[row[1]].startswith(buffer.location_id.parent_path or "-")
            and owners[row[1]] == buffer.company_id
        ]
        for buffer in buffers
    }
    return {buffer: rows for buffer, rows in found.items() if rows}


def add_imported_history(
    selection: models.Model, histories: dict[int, History], days: int | None
) -> dict[int, History]:
    """Join imported demand into ``histories``, the last ``days`` of stock moves."""
    found = _read_imported(
        selection.sudo(), layers_query(demand_products(selection.sudo()))
    )
    if not found:
        return histories
    buffers = selection.sudo().browse([buffer.id for buffer in found])
    # Find the first stock move in the full history, however few days are asked for.
    usual = read_move_history(buffers) if days else histories
    moves = {
        id_: min(histories[id_], usual[id_], key=lambda history: history.start)
        for id_ in buffers.ids
    }
    stocked = _first_stocked(
        buffers.filtered(lambda buffer: not (moves[buffer.id].daily > 0).any())
    )
    for warehouse, group in buffers.grouped("warehouse_id").items():
        today = moves[group[0].id].end
        calendar = warehouse._forecast_calendar()
        works = working_flags(calendar, today - REACH, REACH.days)
        for buffer in group:
            daily, spans = _join_imported(
                buffer,
                found[buffer],
                moves[buffer.id],
                works,
                stocked.get(buffer, today),
            )
            history = histories[buffer.id]
            asked = slice(len(daily) - len(history.daily), None)
            coarse = spans[asked].astype(np.int16)
            histories[buffer.id] = replace(
                history,
                daily=daily[asked].copy(),
                spans=coarse if (coarse > 1).any() else None,
            )
    return histories


def first_demand(selection: models.Model) -> Iterator[tuple[models.Model, date]]:
    """Yield each buffer that has demand in its stock moves, with the first day of demand."""
    for buffers in split_every(BATCH, selection.ids, selection.browse):
        histories = read_move_history(buffers)
        for id_, moves in histories.items():
            if (sold := np.flatnonzero(moves.daily > 0)).size:
                yield (
                    selection.browse(id_).with_prefetch(selection._prefetch_ids),
                    moves.start + timedelta(days=int(sold[0])),
                )


def _first_stocked(buffers: models.Model) -> dict[models.Model, date]:
    """The day of the first done move of any kind of each buffer's product."""
    firsts = {
        (product, company): first
        for product, company, first in buffers.env["stock.move"]._read_group(
            [("product_id", "in", buffers.product_id.ids), ("state", "=", "done")],
            ["product_id", "company_id"],
            ["date:min"],
        )
    }
    return {
        buffer: buffer.warehouse_id._forecast_day(first)
        for buffer in buffers
        if (first := firsts.get((buffer.product_id, buffer.company_id)))
    }


def _join_imported(
    buffer: models.Model,
    rows: list[tuple[Any, ...]],
    moves: History,
    works: Flags,
    stocked: date,
) -> tuple[Floats, Ints]:
    """Join imported ``rows`` with the stock ``moves``. Return the daily demand and spans.

    ``works`` flags the working days, up to the last day of ``moves``. ``stocked`` is
    the day of the product's first stock move.
    """
    start = moves.end - timedelta(days=len(works))
    daily = np.pad(moves.daily, (len(works) - len(moves.daily), 0))
    sources = defaultdict(list)
    for row in rows:
        sources[row[:2]].append(to_layer(row, start, unit_factor(buffer, row[0])))
    if (daily > 0).any():
        moves_from = int((daily > 0).argmax())
    else:
        # After the files end, a product that is in stock but never delivered has no demand.
        ends = (layer.end.max() for each in sources.values() for layer in each)
        moves_from = int(max((stocked - start).days, *ends))
    return imported.join(daily, list(sources.values()), works, moves_from)


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    imported_stamp = fields.Char(
        compute="_compute_forecast_imported_stamp",
        compute_sudo=True,
        help="Changes whenever the imported history of this buffer does.",
    )

    @api.depends("product_id", "location_id")
    def _compute_forecast_imported_stamp(self) -> None:
        found = _read_imported(
            self,
            SQL(
                """SELECT product_id, location_id, concat_ws(' ', count(*), sum(id),
                       sum(quantity::numeric), sum(date - %s), max(write_date))
                   FROM ddmrp_demand_history WHERE product_id = ANY(%s)
                   GROUP BY 1, 2 ORDER BY 1, 2""",
                EPOCH,
                demand_products(self).ids,
            ),
        )
        for buffer in self:
            buffer.imported_stamp = ", ".join(row[2] for row in found.get(buffer, ()))
