<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_order_own" model="ir.rule">
        <field name="name">Suggested order: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_order" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_order_line_own" model="ir.rule">
        <field name="name">Line of a suggested order: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_order_line" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_order_change_own" model="ir.rule">
        <field name="name">Change to an open order: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_order_change" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
</odoo>
