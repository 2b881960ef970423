<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_policy_company" model="ir.rule">
        <field name="name">Buffer policy: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_policy" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
</odoo>
