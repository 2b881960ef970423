<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_closure_company" model="ir.rule">
        <field name="name">Closure: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_closure" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_supply_own" model="ir.rule">
        <field name="name">Order measured: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_supply" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
</odoo>
