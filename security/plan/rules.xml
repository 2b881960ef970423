<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_plan_line_company" model="ir.rule">
        <field name="name">Line of the purchase plan: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_plan_line" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_plan_payment_company" model="ir.rule">
        <field name="name">Payment for a purchase: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_plan_payment" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_plan_own" model="ir.rule">
        <field name="name">Purchase plan dialog: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_plan" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
</odoo>
