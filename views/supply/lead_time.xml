<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="supply_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.supply</field>
        <field name="arch" type="xml">
            <list create="0" edit="0" delete="0" action="action_open_order" type="object" decoration-muted="status not in ('counted', 'borrowed')">
                <field name="name" />
                <field name="product_id" />
                <field name="source" />
                <field name="ordered" options="{'numeric': True}" />
                <field name="available" options="{'numeric': True}" />
                <field name="promised" />
                <field name="days" invisible="status == 'afterwards'" />
                <field name="status" widget="badge" width="230px" decoration-success="status == 'counted'" decoration-info="status == 'borrowed'" />
            </list>
        </field>
    </record>
    <record id="action_supply_orders" model="ir.actions.act_window">
        <field name="name">Orders Measured</field>
        <field name="res_model">ddmrp.forecast.supply</field>
        <field name="view_mode">list</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_empty_folder">No order has reached this buffer in two years</p>
            <p>The lead time is measured on purchase orders, manufacturing orders and transfers.</p>
        </field>
    </record>

    <record id="stock_buffer_view_form_supply" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="stock_buffer_view_form" />
        <field name="arch" type="xml">
            <xpath expr="//group[@name='red_zone_settings']/field[@name='supply_summary']" position="attributes">
                <attribute name="string">Real Lead Time</attribute>
                <attribute name="invisible" />
            </xpath>
            <xpath expr="//group[@name='red_zone_settings']/field[@name='supply_summary']" position="after">
                <div colspan="2" invisible="not id">
                    <button name="action_view_supply_orders" type="object" string="Orders Measured" icon="fa-truck" class="btn-link ps-0" />
                </div>
            </xpath>
        </field>
    </record>
</odoo>
