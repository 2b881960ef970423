"""What the templates of all reports can use."""

from functools import partial
from typing import Any

from markupsafe import Markup

from odoo import models

from ..display import sentences, svg


def wrappable(text: str) -> str:
    """Put each word in an element. wkhtmltopdf wraps right-to-left text only between them."""
    if text.isascii():
        return text
    return Markup(" ").join(Markup("<span>%s</span>") % word for word in text.split())


def report_values(docs: models.Model) -> dict[str, Any]:
    docs.check_access("read")
    return {
        "docs": docs,
        "percent": partial(sentences.percent, docs.env),
        "quantity": partial(sentences.quantity, docs.env),
        "wrappable": wrappable,
        "layout": partial(svg.layout, docs.env),
    }
