<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="forecast_override_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.override</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview" editable="top" decoration-muted="date_to and date_to &lt; current_date">
                <field name="buffer_id" context="{'ddmrp_show_product': True}" options="{'no_create': True}" column_invisible="context.get('on_buffer')" required="not context.get('on_buffer')" />
                <field name="date_from" options="{'numeric': True}" />
                <field name="date_to" options="{'numeric': True}" />
                <field name="kind" width="90px" />
                <field name="percent" widget="percentage" width="80px" invisible="kind != 'percent'" />
                <field name="quantity" width="70px" invisible="kind != 'quantity'" />
                <field name="reason" />
                <field name="note" class="text-warning" column_invisible="context.get('on_buffer')" />
                <field name="effect" optional="show" />
                <field name="create_uid" string="By" widget="many2one_avatar_user" width="140px" optional="show" readonly="1" />
            </list>
        </field>
    </record>

    <record id="forecast_override_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.override</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <field name="reason" />
                <filter name="current" string="Current or Coming" domain="[('date_to', '>=', 'today')]" />
                <filter name="past" string="Past" domain="[('date_to', '&lt;', 'today')]" />
            </search>
        </field>
    </record>

    <record id="action_overrides" model="ir.actions.act_window">
        <field name="name">Overrides</field>
        <field name="res_model">ddmrp.forecast.override</field>
        <field name="path">forecast-overrides</field>
        <field name="view_mode">list</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">Add what the history cannot know</p>
            <p>Change the forecast between two dates, for example for a new customer. Promotions belong under Events.</p>
        </field>
    </record>

    <record id="stock_demand_estimate_view_list" model="ir.ui.view">
        <field name="model">stock.demand.estimate</field>
        <field name="inherit_id" ref="stock_demand_estimate.stock_demand_estimate_view_list" />
        <field name="arch" type="xml">
            <list position="inside">
                <field name="forecast_buffer_id" optional="show" />
            </list>
        </field>
    </record>
</odoo>
