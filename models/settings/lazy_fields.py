"""A form reads the fields of all its pages when it opens, however costly they are.

A read-only field with ``lazy="1"`` in the buffer's form becomes a widget, which reads it
once its page is shown (``static/src/lazy``). It shows nothing while it is empty. No
``invisible`` may name such a field, or Odoo adds it to the form again.
"""

from typing import Any

from lxml import etree
from lxml.builder import E

from odoo import api, fields, models


def _stand_ins(
    node: etree._Element, field: fields.Field, env: api.Environment
) -> list[etree._Element]:
    """Return the widget for a field's ``node``, after its label if it needs one.

    With ``lazy="heading"`` the label stands above the value, and only if there is one.
    """
    kind = "money" if node.get("widget") == "monetary" else field.type
    shared = {key: node.get(key) for key in ("invisible", "groups") if node.get(key)}
    widget = E.widget(name="ddmrp_lazy_field", field=field.name, kind=kind, **shared)
    label = node.get("string") or field._description_string(env)
    if node.get("lazy") == "heading":
        widget.set("heading", label)
    elif node.getparent().tag == "group" and not node.get("nolabel"):
        help_ = field._description_help(env) or ""
        text = E.span({"class": "o_form_label", "title": help_}, label)
        return [E.div({"class": "o_td_label", **shared}, text), widget]
    widget.set("colspan", "2")
    return [widget]


class StockBuffer(models.Model):
    _inherit = "stock.buffer"

    @api.model
    def _get_view(
        self, view_id: int | None = None, view_type: str = "form", **options: Any
    ) -> tuple[etree._Element, models.Model]:
        arch, view = super()._get_view(view_id, view_type, **options)
        for node in arch.xpath("//field[@lazy][not(ancestor::field)]"):
            for new in _stand_ins(node, self._fields[node.get("name")], self.env):
                node.addprevious(new)
            node.getparent().remove(node)
        return arch, view
