<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="stock_warehouse_view_form" model="ir.ui.view">
        <field name="model">stock.warehouse</field>
        <field name="inherit_id" ref="stock.view_warehouse" />
        <field name="arch" type="xml">
            <field name="partner_id" position="after">
                <field name="forecast_tz" placeholder="That of the schedule or company" />
            </field>
        </field>
    </record>
</odoo>
