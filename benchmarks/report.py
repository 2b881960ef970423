"""What a benchmark found, as tables or as JSON."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

Rows = Mapping[str, Mapping[str, float]]


@dataclass(frozen=True)
class Report:
    """`data` is the JSON. Each table is a title, and its figures by row and column.

    `faults` are printed below the tables, and make the command exit with an error.
    """

    data: Mapping[str, Any]
    tables: Sequence[tuple[str, Rows]]
    faults: Sequence[str] = ()

    def json(self) -> str:
        return json.dumps(_plain(self.data), indent=2)

    def text(self) -> str:
        tables = [f"{title}\n{_table(rows)}" for title, rows in self.tables]
        return "\n\n".join([*tables, *self.faults])


def _plain(value: Any) -> Any:
    """JSON has no NaN, so an undefined figure is null."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _table(rows: Rows) -> str:
    columns = list(dict.fromkeys(column for row in rows.values() for column in row))
    lines = [["", *columns]]
    for name, row in rows.items():
        lines.append([name, *(_figure(row.get(key, math.nan)) for key in columns)])
    first, *widths = (max(map(len, cells)) for cells in zip(*lines, strict=True))
    return "\n".join(
        "  ".join([name.ljust(first), *map(str.rjust, cells, widths)])
        for name, *cells in lines
    )


def _figure(value: float) -> str:
    if not math.isfinite(value):
        return "-"
    if isinstance(value, int) or abs(value) >= 1000:
        return f"{value:,.0f}"
    return f"{value:.3f}" if abs(value) < 10 else f"{value:.2f}"
