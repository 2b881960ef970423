<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_wizard_own" model="ir.rule">
        <field name="name">Run Forecast: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_wizard" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_wizard_line_own" model="ir.rule">
        <field name="name">Forecast preview: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_wizard_line" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_outcome_own" model="ir.rule">
        <field name="name">Results in money: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_outcome" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_calculator_own" model="ir.rule">
        <field name="name">Red zone calculator: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_calculator" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_comparison_own" model="ir.rule">
        <field name="name">Compare Methods: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_comparison" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_comparison_line_own" model="ir.rule">
        <field name="name">Compared method: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_comparison_line" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_whatif_own" model="ir.rule">
        <field name="name">What If: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_whatif" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_whatif_line_own" model="ir.rule">
        <field name="name">What-if alternative: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_whatif_line" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_bulk_override_own" model="ir.rule">
        <field name="name">Override of many buffers: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_bulk_override" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_agreement_own" model="ir.rule">
        <field name="name">Figures to agree: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_agreement" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_related_own" model="ir.rule">
        <field name="name">Suggested related buffers: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_related" />
        <field name="domain_force">[("create_uid", "=", user.id), ("buffer_id.company_id", "in", company_ids)]</field>
    </record>
</odoo>
