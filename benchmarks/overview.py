"""Time the overview on 20,000 copies of the demo's buffers. Nothing is kept.

bin/odoo shell -d demo < benchmarks/overview.py
"""

import time
from typing import Any

BUFFERS = 20_000


def measure(env: Any) -> None:
    buffers = env["stock.buffer"]
    # Each copy gets a product of its own, whose id is offset like the buffer's.
    offset = "n * 1000000"
    copies = BUFFERS // buffers.search_count([]) - 1
    for table, changes, rows in (
        (
            "product_product",
            "'combination_indices', n::text",
            "id IN (SELECT product_id FROM stock_buffer)",
        ),
        ("stock_buffer", f"'product_id', product_id + {offset}", "active"),
    ):
        env.cr.execute(
            f"""INSERT INTO {table} SELECT copy.*
            FROM (SELECT * FROM {table} WHERE {rows}) source, generate_series(1, %s) n,
                jsonb_populate_record(NULL::{table}, to_jsonb(source)
                    || jsonb_build_object('id', source.id + {offset}, {changes})) copy;
            ANALYZE {table}""",
            [copies],
        )
    overview = env["ddmrp.forecast.overview"].with_user(env.ref("base.user_admin"))
    for _repeat in range(3):
        env.invalidate_all()
        began, queries = time.perf_counter(), env.cr.sql_log_count
        count = overview.get_figures()["buffers"]["count"]
        print(
            f"{count:,} buffers: {time.perf_counter() - began:.2f} s, "
            f"{env.cr.sql_log_count - queries} queries"
        )
    env.cr.rollback()


if __name__ == "__main__":
    measure(globals()["env"])
