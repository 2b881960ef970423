"""Several daily totals of stock moves, from one pass over them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from odoo import models
from odoo.fields import Domain
from odoo.tools import SQL

# The moves that add to a total, and those that take from it.
Total = tuple[Domain, Domain]


def sum_by_day(
    moves: models.Model,
    domain: Domain,
    totals: Sequence[Total],
    zone: str,
    start: date,
    length: int,
) -> dict[int, NDArray[np.float64]]:
    """Sum the moves in ``domain`` by day. Return an array for each product id.

    The array has a row for each of ``totals``. Its columns are ``length`` days from
    ``start`` in the time ``zone``, and then one column for all later days together.
    A product without moves gives zeros.
    """
    sums: dict[int, NDArray[np.float64]] = defaultdict(
        lambda: np.zeros((len(totals), length + 1))
    )
    query = moves._search(domain)
    if query.is_empty():
        return sums
    product, moment, quantity = (
        moves._field_to_sql(query.table, name, query)
        for name in ("product_id", "date", "quantity_product_uom")
    )

    def counts(among: Domain) -> SQL:
        condition = among.optimize_full(moves)._to_sql(moves, query.table, query)
        return SQL("((%s) IS TRUE)::int", condition)

    names = [SQL.identifier(f"total_{n}") for n in range(len(totals))]
    columns = [
        SQL(
            "sum(COALESCE(%s::float8, 0) * (%s - %s)) AS %s",
            quantity,
            *map(counts, total),
            name,
        )
        for name, total in zip(names, totals, strict=True)
    ]
    day = SQL("timezone(%s, timezone('UTC', %s))::date - %s", zone, moment, start)
    query.groupby = SQL("1, 2")
    days = query.select(product, SQL("LEAST(%s, %s) AS day", day, length), *columns)
    rows = moves.env.execute_query(
        SQL(
            "SELECT product_id, array_agg(day), %s FROM (%s) days GROUP BY product_id",
            SQL(", ").join(SQL("array_agg(%s)", name) for name in names),
            days,
        )
    )
    for product_id, on, *quantities in rows:
        on = np.array(on)
        sums[product_id][:, on[on >= 0]] = np.array(quantities)[:, on >= 0]
    return sums
