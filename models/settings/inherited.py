"""Settings that are inherited from policies. A narrower policy or a buffer can override them.

A setting's field always shows the value in force, but only overrides are stored, in
``own_settings``. A written value becomes an override if it differs from the inherited
value. So 0 can be an override, and a form can safely send back every field that it shows.
To pin a value that equals the inherited one, write it in ``own_settings`` directly.
"""

import copy
from collections.abc import Collection
from typing import Any

from lxml import etree
from lxml.builder import E

from odoo import api, fields, models, tools
from odoo.exceptions import ValidationError

from ...display.sentences import quantity


def setting(kind: type, fallback: object, **attributes: Any) -> Any:
    """A field of type ``kind``, which is ``fallback`` where no policy sets it.

    A number also takes ``limits``: its least and greatest value.
    """
    return kind(
        compute="_compute_forecast_settings",
        readonly=False,
        fallback=fallback,
        **attributes,
    )


class InheritedSettings(models.AbstractModel):
    _name = "ddmrp.forecast.inherited"
    _inherit = "ddmrp.forecast.guard"
    _description = "Settings Inherited from Policies"

    own_settings = fields.Json(help="The settings that are made here, not inherited.")
    setting_sources = fields.Json(
        compute="_compute_forecast_setting_sources",
        help="For each setting, the value that would be inherited and where it comes from.",
    )

    def _valid_field_parameter(self, field: fields.Field, name: str) -> bool:
        return name in ("fallback", "limits") or super()._valid_field_parameter(
            field, name
        )

    @api.model
    @tools.ormcache()
    def _forecast_setting_fallbacks(self) -> dict[str, Any]:
        return {
            n: f.fallback for n, f in self._fields.items() if hasattr(f, "fallback")
        }

    def _forecast_policies(self) -> list[tuple[int, dict[str, Any]]]:
        """The id and own settings of each policy that covers this record, widest first."""
        raise NotImplementedError

    def _forecast_setting_depends(self) -> list[str]:
        """The fields that decide which policies cover this record."""
        return ["own_settings"]

    def _forecast_inherited_settings(self) -> dict[str, Any]:
        values = dict(self._forecast_setting_fallbacks())
        values["holding_rate"] = (
            self.company_id or self.env.company
        ).ddmrp_holding_rate
        for _policy_id, own in self._forecast_policies():
            values |= own
        return values

    def _forecast_settings(self) -> dict[str, Any]:
        """Every setting's value in force. Unlike the fields, this works on a draft."""
        self.ensure_one()
        return self._forecast_inherited_settings() | dict(self.own_settings or {})

    @api.depends(lambda self: self._forecast_setting_depends())
    def _compute_forecast_settings(self) -> None:
        for record in self:
            for name, value in record._forecast_settings().items():
                if not self._fields[name].store:
                    record[name] = value

    @api.depends(lambda self: self._forecast_setting_depends())
    @api.depends_context("lang")
    def _compute_forecast_setting_sources(self) -> None:
        policies = self.env["ddmrp.forecast.policy"].sudo()
        for record in self:
            labels = {"holding_rate": self.env._("Company settings")}
            for policy_id, own in record._forecast_policies():
                labels |= dict.fromkeys(own, policies.browse(policy_id).display_name)
            own = record.own_settings or {}
            record.setting_sources = {
                name: {
                    "inherited": value,
                    "source": labels.get(name) or self.env._("Default"),
                    "own": name in own,
                }
                for name, value in record._forecast_inherited_settings().items()
            }

    @api.model
    def _forecast_split_settings(
        self, values: dict[str, Any]
    ) -> tuple[dict[str, Any], dict[str, Any]]:
        """Split ``values`` into the settings and the rest."""
        chosen = {
            n: v for n, v in values.items() if hasattr(self._fields.get(n), "fallback")
        }
        return chosen, {
            name: value for name, value in values.items() if name not in chosen
        }

    def _forecast_own_settings_with(self, chosen: dict[str, Any]) -> dict[str, Any]:
        """What ``own_settings`` becomes when ``chosen`` is written. An empty choice inherits."""
        inherited, own = (
            self._forecast_inherited_settings(),
            dict(self.own_settings or {}),
        )
        for name, value in chosen.items():
            new = self._fields[name].convert_to_cache(value, self)
            if new is None or new == inherited[name] != own.get(name):
                own.pop(name, None)
            else:
                own[name] = new
        return own

    def _has_onchange(
        self, field: fields.Field, other_fields: Collection[fields.Field]
    ) -> bool:
        return hasattr(field, "fallback") or super()._has_onchange(field, other_fields)

    def _apply_onchange_methods(self, field_name: str, result: dict[str, Any]) -> None:
        """Store a setting typed in a form as an override, so that a recomputation keeps it."""
        if field_name in self._forecast_setting_fallbacks():
            self._forecast_write_settings({field_name: self[field_name]})
        super()._apply_onchange_methods(field_name, result)

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        parts = [self._forecast_split_settings(values) for values in vals_list]
        records = super().create([rest for _chosen, rest in parts])
        for record, (chosen, _rest) in zip(records, parts, strict=True):
            record._forecast_write_settings(chosen)
        return records

    def write(self, vals: dict[str, Any]) -> bool:
        chosen, rest = self._forecast_split_settings(vals)
        if chosen:
            self.check_access("write")
        done = bool(super().write(rest)) if rest else True
        for record in self if chosen else ():
            record._forecast_write_settings(chosen)
        return done

    def _forecast_write_settings(self, chosen: dict[str, Any]) -> None:
        if chosen and (own := self._forecast_own_settings_with(chosen)) != (
            self.own_settings or {}
        ):
            self.own_settings = own

    @api.constrains("own_settings")
    def _check_forecast_own_settings(self) -> None:
        for record in self:
            chosen, unknown = self._forecast_split_settings(record.own_settings or {})
            if unknown:
                raise ValidationError(
                    self.env._("Unknown settings: %s", ", ".join(unknown))
                )
            for name, value in chosen.items():
                self._check_forecast_setting(self._fields[name], value)

    @api.model
    def _check_forecast_setting(self, field: fields.Field, value: Any) -> None:
        if field.type == "float":
            self._ddmrp_check_number(field, value)
        if field.convert_to_cache(value, self) != value:
            raise ValidationError(
                self.env._(
                    "%(value)r does not suit %(name)s.", value=value, name=field.name
                )
            )
        low, high = getattr(field, "limits", (value, value))
        if not low <= value <= high:
            scale, unit = (
                (100, "%")
                if field.name in self._forecast_percentage_settings()
                else (1, "")
            )
            raise ValidationError(
                self.env._(
                    "%(setting)s must be from %(low)s to %(high)s.",
                    setting=field._description_string(self.env),
                    low=quantity(self.env, low * scale, 4) + unit,
                    high=quantity(self.env, high * scale, 4) + unit,
                )
            )

    @api.model
    def _forecast_settings_arch(self) -> etree._Element:
        return (
            self.env.ref("ddmrp_forecast.settings_view_form")
            .sudo()
            ._get_combined_arch()
        )

    @api.model
    def _forecast_percentage_settings(self) -> list[str]:
        return list(
            self._forecast_settings_arch().xpath("//field[@widget='percentage']/@name")
        )

    @api.model
    def _get_view(
        self, view_id: int | None = None, view_type: str = "form", **options: Any
    ) -> tuple[etree._Element, models.Model]:
        """Fill each ``<div name="settings_…">`` from the one view that lays settings out."""
        arch, view = super()._get_view(view_id, view_type, **options)
        places = arch.xpath("//div[starts-with(@name, 'settings_')][not(*)]")
        if places:
            arch.append(E.field(name="own_settings", invisible="1"))
        for place in places:
            for part in self._forecast_settings_arch().xpath(
                "/form/div[@name=$name]/*", name=place.get("name")
            ):
                place.append(copy.deepcopy(part))
            for field in place.xpath(".//group/field"):
                self._forecast_show_source(field)
        return arch, view

    @api.model
    def _forecast_show_source(self, field: etree._Element) -> None:
        """Add the widget that shows where a setting's value comes from."""
        name = field.get("name")
        if not hasattr(self._fields[name], "fallback"):
            return
        hidden = {"invisible": field.get("invisible")} if field.get("invisible") else {}
        row = E.div({"class": "o_ddmrp_setting", **hidden})
        field.addprevious(E.label({"for": name, **hidden}))
        field.addprevious(row)
        row.extend([field, E.widget(name="ddmrp_setting_source", setting=name)])
