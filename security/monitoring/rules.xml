<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_score_company" model="ir.rule">
        <field name="name">Accuracy of an issued forecast: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_score" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_month_company" model="ir.rule">
        <field name="name">Stock of a buffer in a month: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_month" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_verdict_company" model="ir.rule">
        <field name="name">Verdict on an override: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_verdict" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_figure_own" model="ir.rule">
        <field name="name">Demand and forecast of a period: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_figure" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_exception_company" model="ir.rule">
        <field name="name">Forecast exception: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_exception" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
</odoo>
