<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="stock_buffer_view_form_costs" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="stock_buffer_view_form" />
        <field name="arch" type="xml">
            <xpath expr="//group[@name='red_zone_settings']/field[@name='sizing_price']" position="after">
                <field name="price_reason" lazy="1" />
            </xpath>
            <xpath expr="//group[@name='red_zone_settings']/field[@name='price_override']" position="after">
                <field name="parents_margin_reason" lazy="heading" />
            </xpath>
        </field>
    </record>
</odoo>
