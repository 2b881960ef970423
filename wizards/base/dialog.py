from typing import Any

from odoo import models


def reopen(wizard: models.Model, *, wide: bool) -> dict[str, Any]:
    """The action that shows ``wizard`` again, in a dialog named after its model."""
    name = wizard.env["ir.model"]._get(wizard._name).name
    sized = wizard.with_context(dialog_size="extra-large" if wide else "large")
    return dict(sized._get_records_action(name=name, target="new"))
