<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="stock_buffer_view_form_network" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="stock_buffer_view_form" />
        <field name="priority">91</field>
        <field name="arch" type="xml">
            <group name="forecast_why" position="inside">
                <field name="demand_sources" lazy="heading" string="Comes From" />
                <field name="last_order_advice" invisible="not last_order_advice" />
            </group>
            <group name="new_product" position="after">
                <group name="life_cycle" string="Launch and End of the Product">
                    <field name="demand_launch_date" />
                    <field name="demand_end_date" />
                </group>
            </group>
        </field>
    </record>

    <record id="forecast_override_view_list_network" model="ir.ui.view">
        <field name="model">ddmrp.forecast.override</field>
        <field name="inherit_id" ref="forecast_override_view_list" />
        <field name="arch" type="xml">
            <field name="quantity" position="after">
                <field name="scope" width="110px" optional="show" />
            </field>
        </field>
    </record>
</odoo>
