"""Write small tables as files, and read the results as plain values."""

import csv
import io

from openpyxl import Workbook

from odoo.addons.ddmrp_forecast.engine import read_demand


def as_csv(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(*sheets, change=None):
    book = Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def encoded(content):
    """Text has "|" for the end of a line."""
    return content.replace("|", "\n").encode() if isinstance(content, str) else content


def plain(frame):
    return [(i, f"{day:%Y-%m-%d}", q) for i, day, q in frame.itertuples(index=False)]


def read(content, **choices):
    return plain(read_demand(encoded(content), "demand.csv", **choices))
