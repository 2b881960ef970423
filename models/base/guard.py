"""Access checks on the values that users write, in saved records and in unsaved forms.

Odoo checks access to the record that is written, but not to the records that it links
to. Related fields and our computations read those with full rights, so we check them.
"""

import math
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError

MODULE = "ddmrp_forecast"


class AccessCheck(models.AbstractModel):
    _name = "ddmrp.forecast.guard"
    _description = "Checks on What Users Write"

    # Fields of other add-ons to check too, because they decide what a forecast reads.
    _ddmrp_also_checked: tuple[str, ...] = ()

    def _ddmrp_is_checked(self, field: fields.Field) -> bool:
        ours = MODULE in field._modules and field.name not in models.MAGIC_COLUMNS
        return ours or field.name in self._ddmrp_also_checked

    @api.model
    def _has_field_access(self, field: fields.Field, operation: str) -> bool:
        """Forbid users to write the read-only fields that we add to other add-ons' models."""
        if (
            operation == "write"
            and not self.env.su
            and self._original_module != MODULE
            and field.readonly
            and not field.compute
            and self._ddmrp_is_checked(field)
        ):
            return False
        return bool(super()._has_field_access(field, operation))

    def _ddmrp_check_visible(self, records: models.Model) -> None:
        """Check that the user can read ``records`` in any of their companies, selected or not."""
        if saved := records._origin.exists():
            companies = self.env.user.company_ids.ids
            saved.with_context(allowed_company_ids=companies).check_access("read")

    def _ddmrp_check_number(self, field: fields.Field, value: Any) -> None:
        try:
            finite = math.isfinite(float(value or 0))
        except (TypeError, ValueError, OverflowError):
            finite = False
        if not finite:
            name = field._description_string(self.env)
            raise ValidationError(self.env._("%s must be a number.", name))

    def _ddmrp_checked_fields(self, values: dict[str, Any]) -> list[fields.Field]:
        if self.env.su:
            return []
        known = (self._fields[name] for name in values if name in self._fields)
        return [field for field in known if self._ddmrp_is_checked(field)]

    def _ddmrp_check_values(self, values: dict[str, Any]) -> None:
        """Check links and numbers. Odoo itself checks one2many and many2many values."""
        for field in self._ddmrp_checked_fields(values):
            value = values[field.name]
            if field.type == "many2one":
                id_ = field.convert_to_cache(value, self.browse())
                self._ddmrp_check_visible(field.convert_to_record(id_, self.browse()))
            elif field.type in ("float", "monetary", "integer"):
                self._ddmrp_check_number(field, value)

    def _prepare_create_values(
        self, vals_list: list[dict[str, Any]]
    ) -> list[dict[str, Any]]:
        """Check the values with their defaults, which a caller can set through the context."""
        prepared: list[dict[str, Any]] = super()._prepare_create_values(vals_list)
        for values in prepared:
            self._ddmrp_check_values(values)
        return prepared

    def write(self, vals: dict[str, Any]) -> bool:
        self._ddmrp_check_values(vals)
        done = bool(super().write(vals))
        if "company_id" in vals and not self.env.su:
            self._ddmrp_check_visible(self)
        return done

    def _update_cache(self, values: dict[str, Any], validate: bool = True) -> None:
        """Check the values of an unsaved record. Those of nested form lines pass here too."""
        super()._update_cache(values, validate)
        if not self.env.su:
            self._ddmrp_check_visible(self)
        for field in self._ddmrp_checked_fields(values):
            if field.relational:
                self._ddmrp_check_visible(self[field.name])
