<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_result_company" model="ir.rule">
        <field name="name">Forecast result: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_result" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_decision_company" model="ir.rule">
        <field name="name">Decision on a forecast: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_decision" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
</odoo>
