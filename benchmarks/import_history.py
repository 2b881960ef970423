"""Time the import of generated files, from upload to written rows. Nothing is kept.

bin/odoo shell -d demo < benchmarks/import_history.py
"""

import base64
import resource
import time
from datetime import date, timedelta
from typing import Any

DAYS = 1000
PRODUCTS = (125, 250, 500)


def measure(env: Any) -> None:
    model = env["stock.buffer"].search([], limit=1)
    products = env["product.product"].create(
        [
            {"name": f"Generated {n}", "default_code": f"G{n}", "is_storable": True}
            for n in range(max(PRODUCTS))
        ]
    )
    shared = (
        "buffer_profile_id",
        "adu_calculation_method",
        "warehouse_id",
        "location_id",
    )
    values = {name: model[name].id for name in shared}
    buffers = model.create([{**values, "product_id": id_} for id_ in products.ids])
    days = [date.today() - timedelta(2 + n) for n in range(DAYS)]
    for count in PRODUCTS:
        lines = (
            f"G{n},{day},{(n + day.day) % 17}\n" for n in range(count) for day in days
        )
        content = ("Item,Date,Quantity\n" + "".join(lines)).encode()
        with env.cr.savepoint() as savepoint:
            began = time.perf_counter()
            wizard = env["ddmrp.demand.wizard"].create(
                {"file": base64.b64encode(content), "filename": "generated.csv"}
            )
            times: list[float] = []
            for step in (
                wizard.action_preview,
                wizard.action_import,
                buffers._forecast_history,
            ):
                step()
                env.invalidate_all()
                times.append(time.perf_counter() - began - sum(times))
            rows = env["ddmrp.demand.import"].search([], limit=1).row_count
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(
                f"{rows:,} rows: preview {times[0]:.1f} s, import {times[1]:.1f} s, "
                f"reading back {times[2]:.1f} s, process peak {peak:.0f} MB"
            )
            savepoint.rollback()
    env.cr.rollback()


if __name__ == "__main__":
    measure(globals()["env"])
