"""Pictures as plain data: a chart or a table, with a title and a sentence on reading it.

The screen and the reports draw the same list. A picture that has no meaning keeps its
title, and its sentence says why it is left out.
"""

from collections.abc import Sequence
from typing import Any

from .charts import Chart

Picture = dict[str, Any]


def picture(
    title: str,
    text: str,
    chart: Chart | None = None,
    rows: Sequence[Sequence[str]] = (),
    wide: bool = False,
) -> Picture:
    """Return a picture. The first of ``rows`` is the head of its table.

    Two pictures stand side by side, unless they are ``wide``.
    """
    return {"title": title, "text": text, "chart": chart, "rows": rows, "wide": wide}
