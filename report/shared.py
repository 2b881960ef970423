"""What the templates of all reports can use."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from markupsafe import Markup

from odoo import models

from ..display import sentences, svg

# Three tables of this many rows fill a page.
BLOCK_ROWS = 12


def blocks(rows: Sequence[Any]) -> list[Sequence[Any]]:
    """Cut a long table into short ones, each of which gets the column heads and stays whole.

    Some builds of wkhtmltopdf do not repeat a table's head on its later pages.
    """
    return [rows[n : n + BLOCK_ROWS] for n in range(0, len(rows), BLOCK_ROWS)]


def wrappable(text: str) -> str:
    """Put each word in an element. wkhtmltopdf wraps right-to-left text only between them."""
    if text.isascii():
        return text
    return Markup(" ").join(Markup("<span>%s</span>") % word for word in text.split())


def report_values(docs: models.Model) -> dict[str, Any]:
    docs.check_access("read")
    return {
        "docs": docs,
        "blocks": blocks,
        "percent": partial(sentences.percent, docs.env),
        "quantity": partial(sentences.quantity, docs.env),
        "wrappable": wrappable,
        "layout": partial(svg.layout, docs.env),
    }
