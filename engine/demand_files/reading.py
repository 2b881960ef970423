"""Read a demand file, and say how it was understood."""

from __future__ import annotations

import io
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .findings import DemandFileError, FileCode, Finding

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Reading:
    """How a file was understood. Lines and columns are numbered from 1."""

    rows: pd.DataFrame
    layout: str = "long"
    period: str = "day"
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    header_row: int = 1
    columns: tuple[str, ...] = ()
    item_column: int | None = None
    date_column: int | None = None
    quantity_column: int | None = None
    problems: tuple[Finding, ...] = ()
    problem_count: int = 0
    skipped: tuple[Finding, ...] = ()
    skipped_count: int = 0
    questions: tuple[str, ...] = ()


def inspect_demand(content: bytes, filename: str, **choices: Any) -> Reading:
    """What can be read from a file, and what cannot."""
    import pandas as pd

    try:
        cells = pd.read_csv(io.BytesIO(content), dtype=str, na_filter=False)
        item, day, quantity = (cells.iloc[:, i].str.strip() for i in range(3))
    except (ValueError, IndexError) as error:
        raise DemandFileError(FileCode.DAMAGED, detail=str(error)) from error
    dates = pd.to_datetime(day, format="%Y-%m-%d", errors="coerce")
    numbers = pd.to_numeric(quantity, errors="coerce").astype(float)
    problems = [
        Finding(i + 2, code, texts[i])
        for code, texts, read in (
            (FileCode.BAD_DATE, day, dates),
            (FileCode.BAD_QUANTITY, quantity, numbers),
        )
        for i in texts.index[read.isna()]
    ]
    rows = pd.DataFrame({"item": item, "date": dates, "quantity": numbers}).dropna()
    return Reading(
        rows.groupby(["item", "date"], as_index=False).sum(),
        period="month" if (rows["date"].dt.day == 1).all() else "day",
        date_order="ymd",
        encoding="utf-8",
        columns=tuple(cells.columns),
        item_column=1,
        date_column=2,
        quantity_column=3,
        problems=tuple(problems[:100]),
        problem_count=len(problems),
    )


def read_demand(content: bytes, filename: str, **choices: Any) -> pd.DataFrame:
    """The `item, date, quantity` rows of a file."""
    reading = inspect_demand(content, filename, **choices)
    if reading.problems and not choices.get("skip_unusable"):
        first = reading.problems[0]
        raise DemandFileError(first.code, line=first.line, value=first.value)
    return reading.rows
