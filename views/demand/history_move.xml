<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="history_move_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.move</field>
        <field name="arch" type="xml">
            <list type="object" action="action_open_document" create="0" edit="0" delete="0" decoration-muted="not counts">
                <field name="date" options="{'numeric': True}" />
                <field name="reference" />
                <field name="origin" optional="hide" />
                <field name="booked_on" options="{'numeric': True, 'show_time': False}" optional="show" />
                <field name="location_id" optional="show" />
                <field name="location_dest_id" optional="show" />
                <field name="kind" />
                <field name="quantity" />
                <field name="demand" sum="Recorded demand" decoration-bf="counts" />
            </list>
        </field>
    </record>
    <record id="history_move_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.move</field>
        <field name="arch" type="xml">
            <search>
                <field name="reference" />
                <filter name="counted" string="Counted" domain="[('counts', '=', True)]" />
                <filter name="left_out" string="Left Out" domain="[('counts', '=', False)]" />
                <group>
                    <filter name="by_kind" string="Why" context="{'group_by': 'kind'}" />
                </group>
            </search>
        </field>
    </record>
    <record id="action_history_moves" model="ir.actions.act_window">
        <field name="name">Moves</field>
        <field name="res_model">ddmrp.forecast.move</field>
        <field name="view_mode">list</field>
        <field name="help" type="html">
            <p>Nothing moved into or out of this buffer in the period.</p>
        </field>
    </record>

    <record id="settings_view_form_sales" model="ir.ui.view">
        <field name="model">ddmrp.forecast.settings</field>
        <field name="inherit_id" ref="settings_view_form" />
        <field name="arch" type="xml">
            <group name="cleaning" position="after">
                <group name="sales_orders" string="Sales Orders" invisible="not has_sales_orders">
                    <field name="demand_date" required="1" />
                    <field name="count_lost_sales" />
                </group>
            </group>
        </field>
    </record>
</odoo>
