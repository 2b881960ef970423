"""In exports of this add-on's records, a name such as ``=1+1`` stays text.

Odoo writes it to XLSX as a formula, and in CSV it does not escape a leading ``@``. So our
models escape such text before Odoo's exporters get it. Exports of buffers or products belong
to other add-ons, and are not changed.
"""

from collections.abc import Sequence
from typing import Any

from odoo import api, models
from odoo.http import request

from .guard import MODULE

XLSX, CSV = "/web/export/xlsx", "/web/export/csv"
LINKS = ("http://", "https://", "ftp://", "ftps://", "file://", "mailto:")
# For each route, the beginnings that make a formula or a link, and the prefix against that.
ESCAPES = {
    XLSX: (("=", "{=", "internal:", "external:", *LINKS), " "),
    CSV: (("@", "\t", "\r"), "'"),
}
Group = dict[str, Any]


def _escaped(value: Any, route: str) -> Any:
    """Escape a cell, or the label of a group, which may be a pair of an id and a name."""
    if isinstance(value, tuple):
        return tuple(_escaped(part, route) for part in value)
    starts, prefix = ESCAPES[route]
    risky = isinstance(value, str) and value.startswith(starts)
    return prefix + value if risky else value


def _escape_labels(groups: list[Group], groupby: Sequence[str]) -> None:
    for group in groups:
        group.update({name: _escaped(group[name], XLSX) for name in groupby})


def _route(model: models.Model) -> str:
    """Return the route of the present request, if there is one and ``model`` is ours."""
    ours = model._original_module == MODULE
    return str(request.httprequest.path) if ours and request else ""


class TextInExports(models.AbstractModel):
    _inherit = "ddmrp.forecast.guard"

    def export_data(self, fields_to_export: list[str]) -> dict[str, Any]:
        data: dict[str, Any] = super().export_data(fields_to_export)
        if (route := _route(self)) in ESCAPES:
            data["datas"] = [[_escaped(v, route) for v in row] for row in data["datas"]]
        return data

    @api.model
    @api.readonly
    def formatted_read_group(
        self, domain: Any, groupby: Sequence[str] = (), *args: Any, **kwargs: Any
    ) -> list[Group]:
        groups = list(super().formatted_read_group(domain, groupby, *args, **kwargs))
        if _route(self) == XLSX:
            _escape_labels(groups, groupby)
        return groups

    @api.model
    @api.readonly
    def formatted_read_grouping_sets(
        self, domain: Any, grouping_sets: Sequence[Any], *args: Any, **kwargs: Any
    ) -> list[list[Group]]:
        """A pivot exports the labels that it read here. A browser hides their leading space."""
        read = super().formatted_read_grouping_sets
        sets = list(read(domain, grouping_sets, *args, **kwargs))
        if _route(self):
            for groups, groupby in zip(sets, grouping_sets, strict=True):
                _escape_labels(groups, groupby)
        return sets
