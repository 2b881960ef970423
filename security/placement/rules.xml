<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_placement_own" model="ir.rule">
        <field name="name">Where to Put Buffers: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_placement" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_placement_line_own" model="ir.rule">
        <field name="name">Advice on a buffer: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_placement_line" />
        <field name="domain_force">[("placement_id.create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
</odoo>
