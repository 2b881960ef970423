"""A quick way to tell that nobody has edited some buffers, or what they depend on.

A chunk computes in one transaction and applies in the next. Reading every input a second
time would add a tenth to the run, so that is done only for buffers whose stamp has changed.
An input that the stamp misses does no harm: the buffer is flagged as out of date, just as
if the edit had come a moment after the run.

PostgreSQL gives a row a new address (``ctid``) whenever it is written.
"""

from odoo import models
from odoo.tools import SQL

# The tables with rows of one buffer, each with the condition that finds them.
OWN = {
    "product_product": "id = buffer.product_id",
    "product_template": "id = product.product_tmpl_id",
    "product_supplierinfo": "product_tmpl_id = product.product_tmpl_id",
    "mrp_bom": "product_tmpl_id = product.product_tmpl_id",
    "ddmrp_forecast_override": "buffer_id = buffer.id",
    "ddmrp_forecast_correction": "buffer_id = buffer.id",
}
# Small tables in which any edit may concern any buffer.
SHARED = (
    *("res_company", "stock_warehouse", "stock_buffer_profile", "uom_uom"),
    *("product_adu_calculation_method", "ddmrp_forecast_policy", "ddmrp_demand_import"),
    *("ddmrp_forecast_event", "ddmrp_forecast_closure", "ddmrp_forecast_driver"),
)


def read_edit_stamps(buffers: models.Model) -> dict[int, list[int]]:
    """Return the stamps by buffer id, in one query."""
    buffers.env.flush_all()
    sums = SQL(", ").join(
        SQL(
            "(SELECT sum(hashtid(ctid)) FROM %s WHERE %s)",
            SQL.identifier(table),
            SQL(condition),
        )
        for table, condition in (OWN | dict.fromkeys(SHARED, "TRUE")).items()
    )
    query = SQL(
        """SELECT buffer.id, hashtid(buffer.ctid), %s
             FROM stock_buffer buffer
             JOIN product_product product ON product.id = buffer.product_id
            WHERE buffer.id = ANY(%s)""",
        sums,
        buffers.ids,
    )
    return {id_: stamp for id_, *stamp in buffers.env.execute_query(query)}
