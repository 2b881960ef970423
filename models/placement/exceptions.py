"""Exceptions for a buffer whose work is done twice, or that counts on work that nobody does."""

from odoo import models
from odoo.tools import LazyTranslate

from ...display import attention
from ...display import placement as wording
from ..monitoring.kinds import Detail, exception_kind
from .components import no_longer_kept
from .switch import rules_beside

_lt = LazyTranslate(__name__)

attention.FINDINGS.update(wording.FINDINGS)


@exception_kind(
    "rule_beside",
    _lt("Also has a reordering rule"),
    _lt("Archive the reordering rule, or else the buffer."),
    when_idle=True,
)
def _rule_beside(buffer: models.Model) -> Detail | None:
    """A manual rule without limits only shows a shortage in the Replenishment report."""
    ordering = rules_beside(buffer.sudo()).filtered(
        lambda rule: rule.trigger == "auto" or rule.product_max_qty > 0
    )
    return {"code": "rule_beside"} if ordering else None


@exception_kind(
    "component_not_kept",
    _lt("Component not in stock"),
    _lt("Give it a buffer, or take it out of the buffer's Components Kept in Stock."),
)
def _component_not_kept(buffer: models.Model) -> Detail | None:
    return {"code": "component_not_kept"} if no_longer_kept(buffer.sudo()) else None
