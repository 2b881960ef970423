<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_start_own" model="ir.rule">
        <field name="name">Get Started: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_start" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_stop_own" model="ir.rule">
        <field name="name">Stop Using the Forecast: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_stop" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
</odoo>
