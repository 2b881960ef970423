"""What the templates of all reports can use."""

from functools import partial
from typing import Any

from markupsafe import Markup

from odoo import models

from ..display import sentences, svg


def wrappable(text: str) -> str:
    """wkhtmltopdf breaks right-to-left text only between elements: give each word one."""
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
