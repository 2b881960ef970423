"""Odoo's standard import, which sends a large file in batches."""

from typing import Any

from odoo import models


class StandardImport(models.TransientModel):
    _inherit = "base_import.import"

    def execute_import(
        self,
        fields: list[Any],
        columns: list[str],
        options: dict[str, Any],
        dryrun: bool = False,
    ) -> dict[str, Any]:
        """Tell the history's ``load`` which file a batch is from."""
        upload = self
        if self.res_model == "ddmrp.demand.history":
            source = (self.id, self.file_name, bool(options.get("skip")))
            upload = self.with_context(ddmrp_upload=source)
        return dict(
            super(StandardImport, upload).execute_import(
                fields, columns, options, dryrun
            )
        )
