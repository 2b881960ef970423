<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="closure_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.closure</field>
        <field name="arch" type="xml">
            <list editable="top">
                <field name="name" placeholder="Summer holiday" />
                <field name="partner_id" required="not warehouse_id" options="{'no_create': True}" />
                <field name="warehouse_id" options="{'no_create': True}" />
                <field name="date_from" options="{'numeric': True}" />
                <field name="date_to" options="{'numeric': True}" />
                <field name="company_id" groups="base.group_multi_company" />
            </list>
        </field>
    </record>
    <record id="closure_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.closure</field>
        <field name="arch" type="xml">
            <search>
                <field name="name" />
                <field name="partner_id" operator="child_of" />
                <field name="warehouse_id" />
                <filter name="coming" string="Not Over Yet" domain="[('date_to', '>=', 'today')]" />
            </search>
        </field>
    </record>
    <record id="action_closures" model="ir.actions.act_window">
        <field name="name">Closures</field>
        <field name="res_model">ddmrp.forecast.closure</field>
        <field name="path">supply-closures</field>
        <field name="view_mode">list</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">Record when a vendor or your own factory is shut</p>
            <p>The zones rise in time to cover the gap, and fall again afterwards.</p>
        </field>
    </record>
    <record id="stock_buffer_view_form_closure" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="stock_buffer_view_form" />
        <field name="arch" type="xml">
            <xpath expr="//sheet/group/group/field[@name='company_id']" position="after">
                <field name="closure_qty" invisible="not closure_qty" />
                <field name="next_review_date" invisible="not next_review_date" />
                <field name="launch_note" invisible="not launch_note" />
                <field name="last_order_advice" invisible="forecast_enabled or not last_order_advice" />
            </xpath>
        </field>
    </record>
</odoo>
