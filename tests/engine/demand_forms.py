"""Write small tables as files, and read the results as plain values."""

import csv
import io
from datetime import date
from html import escape
from itertools import groupby, starmap

import xlwt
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


def as_xls(*sheets):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YY")
    for number, rows in enumerate(sheets, 1):
        sheet = book.add_sheet(f"S{number}")
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                style = [as_date] if isinstance(value, date) else []
                sheet.write(line, column, value, *style)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def as_ods(*sheets):
    """Like LibreOffice, it stores equal cells once and pads the sheet with blank ones."""
    from odf import opendocument, table, teletype, text

    def cell_of(value, count):
        attributes, shown = {"valuetype": "string"} if value else {}, value or ""
        if isinstance(value, date):
            attributes = {"valuetype": "date", "datevalue": value.isoformat()}
            shown = f"{value:%m/%d}"
        elif isinstance(value, int | float):
            attributes, shown = {"valuetype": "float", "value": value}, f"{value:.0f}"
        cell = table.TableCell(numbercolumnsrepeated=count, **attributes)
        cell.addElement(paragraph := text.P())
        teletype.addTextToElement(paragraph, shown)
        return cell

    book = opendocument.OpenDocumentSpreadsheet()
    for number, rows in enumerate(sheets, 1):
        book.spreadsheet.addElement(sheet := table.Table(name=f"S{number}"))
        for row, repeats in (
            *((r, len(list(g))) for r, g in groupby(rows)),
            ([], 10**6),
        ):
            sheet.addElement(line := table.TableRow(numberrowsrepeated=repeats))
            for value, same in groupby(row):
                line.addElement(cell_of(value, len(list(same))))
            line.addElement(cell_of(None, 16_000))
    book.write(file := io.BytesIO())
    return file.getvalue()


def as_html(rows):
    cells = (
        "".join(
            f"<td>{escape(str(cell)).replace('  ', '&nbsp;' * 2)}</td>" for cell in row
        )
        for row in rows
    )
    lines = "".join(f"<tr>{row}</tr>" for row in cells)
    return f"<html><body><table>{lines}</table></body></html>".encode()


def as_xml(rows):
    """Excel 2003 XML, in which blank cells are left out."""

    def cell_of(column, value):
        kind = "Number" if isinstance(value, int | float) else "String"
        data = f'<Data ss:Type="{kind}">{escape(str(value))}</Data>'
        return f'<Cell ss:Index="{column}">{data}</Cell>' if value != "" else ""

    cells = ("".join(starmap(cell_of, enumerate(row, 1))) for row in rows)
    lines = "".join(f"<Row>{row}</Row>" for row in cells)
    sheet = f'<Worksheet ss:Name="S1"><Table>{lines}</Table></Worksheet>'
    return f'<?xml version="1.0"?><Workbook>{sheet}</Workbook>'.encode()


def encoded(content):
    """Text has "|" for the end of a line."""
    return content.replace("|", "\n").encode() if isinstance(content, str) else content


def plain(frame):
    return [(i, f"{day:%Y-%m-%d}", q) for i, day, q in frame.itertuples(index=False)]


def read(content, **choices):
    return plain(read_demand(encoded(content), "demand.csv", **choices))
