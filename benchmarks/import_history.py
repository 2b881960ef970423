"""Time the import of generated files, from upload to written rows. Nothing is kept.

bin/odoo shell -d demo < benchmarks/import_history.py
"""

import base64
import io
import resource
import time
from datetime import date, timedelta
from typing import Any

import xlsxwriter

DAYS = 1000
# The format and the number of products of each file.
FILES = (("csv", 125), ("csv", 500), ("xlsx", 125), ("xlsx", 500))


def generated_file(kind: str, count: int) -> bytes:
    days = [date.today() - timedelta(2 + n) for n in range(DAYS)]
    rows = ((f"G{n}", day, (n + day.day) % 17) for n in range(count) for day in days)
    if kind == "csv":
        lines = (",".join(map(str, row)) for row in rows)
        return "\n".join(["Item,Date,Quantity", *lines]).encode()
    file = io.BytesIO()
    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(file, options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ("Item", "Date", "Quantity"))
        for number, row in enumerate(rows, 1):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def measure(env: Any) -> None:
    model = env["stock.buffer"].search([], limit=1)
    products = env["product.product"].create(
        [
            {"name": f"Generated {n}", "default_code": f"G{n}", "is_storable": True}
            for n in range(max(count for _kind, count in FILES))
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
    for kind, count in FILES:
        content = base64.b64encode(generated_file(kind, count))
        with env.cr.savepoint() as savepoint:
            wizard = env["ddmrp.demand.wizard"].create(
                {"file": content, "filename": f"generated.{kind}"}
            )
            times = []
            for name, step in (
                ("preview", wizard.action_preview),
                ("import", wizard.action_import),
                ("reading back", buffers._forecast_history),
            ):
                began, used = time.perf_counter(), time.process_time()
                step()
                env.invalidate_all()
                times.append(
                    f"{name} {time.perf_counter() - began:.1f} s "
                    f"({time.process_time() - used:.1f} s of CPU in Odoo)"
                )
            rows = env["ddmrp.demand.import"].search([], limit=1).row_count
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"{kind}, {rows:,} rows: {', '.join(times)}, peak {peak:.0f} MB")
            savepoint.rollback()
    env.cr.rollback()


if __name__ == "__main__":
    measure(globals()["env"])
