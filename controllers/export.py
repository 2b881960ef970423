"""In exports of this add-on's records, a name such as ``=1+1`` stays text.

Odoo writes it to XLSX as a formula, and in CSV it does not escape a leading ``@``.
Exports of buffers or products belong to other add-ons, and are not changed.
"""

import json
from typing import Any

from werkzeug.datastructures import FileStorage

from odoo import http

from odoo.addons.web.controllers import export, pivot

OURS = ("ddmrp.forecast.", "ddmrp.demand.")


def _exports_ours() -> bool:
    return bool(json.loads(http.request.params["data"])["model"].startswith(OURS))


class TextWriter(export.GroupExportXlsxWriter):
    def write(self, row: int, column: int, cell_value: Any, style: Any = None) -> None:
        if cell_value and isinstance(cell_value, str):
            self.worksheet.write_string(row, column, cell_value, style)
        else:
            super().write(row, column, cell_value, style)


class ExcelExport(export.ExcelExport):
    def from_data(self, fields: list, columns_headers: list, rows: list) -> Any:
        if not _exports_ours():
            return super().from_data(fields, columns_headers, rows)
        with TextWriter(fields, columns_headers, len(rows)) as writer:
            for number, row in enumerate(rows, 1):
                writer._write_row(number, 0, row)
        return writer.value

    def from_group_data(self, fields: list, columns_headers: list, groups: Any) -> Any:
        if not _exports_ours():
            return super().from_group_data(fields, columns_headers, groups)
        with TextWriter(fields, columns_headers, groups.count) as writer:
            number = 1
            for name, group in groups.children.items():
                number = writer.write_group(number, 0, name, group)[0]
        return writer.value


class CSVExport(export.CSVExport):
    def from_data(self, fields: list, columns_headers: list, rows: list) -> Any:
        if _exports_ours():
            rows = [[_escaped(v, ("@", "\t", "\r"), "'") for v in row] for row in rows]
        return super().from_data(fields, columns_headers, rows)


class TableExporter(pivot.TableExporter):
    @http.route()
    def export_xlsx(self, data: str | FileStorage, **kw: Any) -> Any:
        """Odoo indents the titles of rows, which keeps them text. Columns need the same."""
        table = json.loads(data.read() if isinstance(data, FileStorage) else data)
        if table and table.get("model", "").startswith(OURS):
            for headers in table["col_group_headers"]:
                for header in headers:
                    header["title"] = _escaped(header["title"], ("=", "{="), " ")
        return super().export_xlsx(json.dumps(table), **kw)


def _escaped(value: Any, starts: tuple[str, ...], prefix: str) -> Any:
    return (
        prefix + value if isinstance(value, str) and value.startswith(starts) else value
    )
