<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_run_company" model="ir.rule">
        <field name="name">Forecast run: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_run" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_chunk_company" model="ir.rule">
        <field name="name">Part of a forecast run: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_chunk" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_apply_own" model="ir.rule">
        <field name="name">Apply Changes: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_apply" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
</odoo>
