# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""Write hundreds of thousands of done stock moves quickly.

The ORM makes one move, which is rolled back; its row and its line's row are then
copied by SQL with other products, dates and quantities. Columns that other
modules add thus get the values that they would have got.
"""

from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext

import numpy as np

from odoo import fields, models
from odoo.tools import SQL

ROWS_A_STATEMENT = 20_000


def write_moves(
    source: models.Model,
    destination: models.Model,
    product_ids: np.ndarray,
    dates: np.ndarray,
    quantities: np.ndarray,
    reference: str,
) -> None:
    """Add done moves between two locations, with their lines, and update the quants.

    The arrays hold one entry a move: ``dates`` as ``datetime64`` in UTC, and
    ``quantities`` in the product's own unit. Products are storable and untracked.
    Moves are valued at today's cost, and make no journal entries. Pass all the moves
    in one call: a large one locks the tables that moves refer to until the commit.
    So use it on demo and benchmark databases only.
    """
    if not len(product_ids):
        return
    env = source.env
    ids, position = np.unique(product_ids, return_inverse=True)
    products = env["product.product"].browse(ids.tolist())
    units = np.array([product.uom_id.id for product in products])
    costs = np.array(products.mapped("standard_price"))
    move, line = _model_rows(products[0], source, destination)
    columns = (
        product_ids,
        units[position],
        dates.astype("datetime64[s]").astype(np.int64),
        quantities,
        (quantities * costs[position]).round(2),
    )
    large = len(product_ids) > ROWS_A_STATEMENT
    with _foreign_keys_checked_last(source) if large else nullcontext():
        for first in range(0, len(product_ids), ROWS_A_STATEMENT):
            chunk = [column[first : first + ROWS_A_STATEMENT] for column in columns]
            env.cr.execute(_insert(move, line, reference, chunk))
    env.cr.execute("ANALYZE stock_move, stock_move_line")
    env.invalidate_all()
    totals = np.bincount(position, weights=quantities)
    _add_to_quants(source, dict(zip(products.ids, (-totals).tolist(), strict=True)))
    _add_to_quants(destination, dict(zip(products.ids, totals.tolist(), strict=True)))


def _model_rows(
    product: models.Model, source: models.Model, destination: models.Model
) -> list[dict]:
    """The database rows of a done move and of its line, as the ORM writes them."""
    env = product.env
    with closing(env.cr.savepoint()):
        move = env["stock.move"].create(
            {
                "product_id": product.id,
                "product_uom_qty": 1,
                "location_id": source.id,
                "location_dest_id": destination.id,
            }
        )
        move._action_confirm(merge=False)
        move.write({"quantity": 1, "picked": True})
        move._action_done()
        env.flush_all()
        rows = []
        for record in (move, move.move_line_ids[0]):
            table = SQL.identifier(record._table)
            env.cr.execute(SQL("SELECT * FROM %s WHERE id = %s", table, record.id))
            rows.append(env.cr.dictfetchone())
    return rows


def _insert(move: dict, line: dict, reference: str, chunk: list[np.ndarray]) -> SQL:
    quantity = SQL("new.quantity")
    shared = {
        "product_id": SQL("new.product_id"),
        "date": SQL("new.date"),
        "create_date": SQL("new.date"),
        "quantity": quantity,
        "quantity_product_uom": quantity,
    }
    move_values = shared | {
        "id": SQL("new.id"),
        "product_uom": SQL("new.unit"),
        "packaging_uom_id": SQL("new.unit"),
        "product_qty": quantity,
        "product_uom_qty": quantity,
        "packaging_uom_qty": quantity,
        "value": SQL("new.value"),
        "reference": reference,
    }
    line_values = shared | {
        "id": SQL("nextval('stock_move_line_id_seq')"),
        "move_id": SQL("new.id"),
        "product_uom_id": SQL("new.unit"),
    }
    return SQL(
        """
        WITH new AS MATERIALIZED (
            SELECT nextval('stock_move_id_seq') AS id, product_id, unit, quantity,
                   value, to_timestamp(seconds) AT TIME ZONE 'UTC' AS date
              FROM unnest(%s::int[], %s::int[], %s::bigint[], %s::numeric[],
                          %s::numeric[])
                   AS given(product_id, unit, seconds, quantity, value)
        ), moves AS (%s) %s
        """,
        # PostgreSQL reads an array literal much faster than ARRAY[...].
        *("{" + ",".join(map(str, column.tolist())) + "}" for column in chunk),
        _copy("stock_move", move | move_values),
        _copy("stock_move_line", line | line_values),
    )


def _copy(table: str, row: dict) -> SQL:
    values = {name: value for name, value in row.items() if value is not None}
    return SQL(
        "INSERT INTO %s (%s) SELECT %s FROM new",
        SQL.identifier(table),
        SQL(", ").join(map(SQL.identifier, values)),
        SQL(", ").join(SQL("%s", value) for value in values.values()),
    )


@contextmanager
def _foreign_keys_checked_last(record: models.Model) -> Iterator[None]:
    """Check each foreign key with one join at the end, rather than once a row."""
    cr = record.env.cr
    with cr.savepoint():
        cr.execute(
            """
            SELECT conrelid::regclass::text, conname, pg_get_constraintdef(oid)
              FROM pg_constraint
             WHERE contype = 'f'
               AND conrelid IN ('stock_move'::regclass, 'stock_move_line'::regclass)
            """
        )
        keys = [
            (SQL.identifier(table), SQL.identifier(name), SQL(definition))
            for table, name, definition in cr.fetchall()
        ]
        for table, name, _definition in keys:
            cr.execute(SQL("ALTER TABLE %s DROP CONSTRAINT %s", table, name))
        yield
        for key in keys:
            cr.execute(SQL("ALTER TABLE %s ADD CONSTRAINT %s %s", *key))


def _add_to_quants(location: models.Model, quantities: dict[int, float]) -> None:
    quants = location.env["stock.quant"].sudo()
    for quant in quants.search(
        [("location_id", "=", location.id), ("product_id", "in", list(quantities))]
    ):
        quant.quantity += quantities.pop(quant.product_id.id, 0)
    quants.create(
        [
            {
                "product_id": product_id,
                "location_id": location.id,
                "quantity": quantity,
                "in_date": fields.Datetime.now(),
            }
            for product_id, quantity in quantities.items()
        ]
    )
