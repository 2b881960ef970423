<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="stock_buffer_view_values" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="priority">91</field>
        <field name="arch" type="xml">
            <list default_order="on_hand_value desc">
                <field name="product_id" />
                <field name="warehouse_id" groups="stock.group_stock_multi_warehouses" optional="show" />
                <field name="company_id" groups="base.group_multi_company" optional="hide" />
                <field name="on_hand_standing" widget="badge" decoration-danger="on_hand_standing == 'under'" decoration-success="on_hand_standing == 'within'" decoration-info="on_hand_standing == 'over'" />
                <field name="product_location_qty_available_not_res" string="On Hand" />
                <field name="top_of_red" string="Target From" optional="show" />
                <field name="on_hand_target_max" string="Target To" optional="show" />
                <field name="on_hand_value" widget="monetary" sum="Total" />
                <field name="on_hand_target_value" widget="monetary" sum="Total" />
                <field name="adu_value" string="Daily Usage" widget="monetary" optional="show" />
                <field name="own_adu_value" widget="monetary" optional="hide" />
                <field name="usage_value" optional="hide" />
                <field name="passed_on_value" optional="hide" />
                <field name="currency_id" column_invisible="1" />
            </list>
        </field>
    </record>

    <record id="action_stock_values" model="ir.actions.act_window">
        <field name="name">Stock Value</field>
        <field name="res_model">stock.buffer</field>
        <field name="view_mode">list,form</field>
        <field name="view_id" ref="stock_buffer_view_values" />
        <field name="search_view_id" ref="stock_buffer_view_search_planning" />
    </record>

    <record id="stock_buffer_view_gains" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="priority">92</field>
        <field name="arch" type="xml">
            <list default_order="usage_value desc">
                <field name="product_id" />
                <field name="warehouse_id" groups="stock.group_stock_multi_warehouses" optional="show" />
                <field name="abc_class" />
                <field name="demand_class" />
                <field name="forecast_gain" widget="percentage" digits="[16, 0]" />
                <field name="live_gain" widget="percentage" digits="[16, 0]" invisible="not live_periods" />
                <field name="live_periods" />
            </list>
        </field>
    </record>

    <record id="action_overview_accuracy" model="ir.actions.act_window">
        <field name="name">Forecast against Moving Average</field>
        <field name="res_model">stock.buffer</field>
        <field name="view_mode">list,form</field>
        <field name="view_id" ref="stock_buffer_view_gains" />
        <field name="search_view_id" ref="stock_buffer_view_search_planning" />
    </record>

    <record id="month_view_pivot" model="ir.ui.view">
        <field name="model">ddmrp.forecast.month</field>
        <field name="arch" type="xml">
            <pivot>
                <field name="date" interval="month" type="row" />
                <field name="stock_value" string="Average Stock" type="measure" />
                <field name="target_value" string="Average Target" type="measure" />
                <field name="days_out" type="measure" />
                <field name="service" type="measure" />
            </pivot>
        </field>
    </record>

    <record id="month_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.month</field>
        <field name="arch" type="xml">
            <list>
                <field name="date" options="{'numeric': True}" />
                <field name="product_id" />
                <field name="warehouse_id" optional="hide" />
                <field name="stock_value" />
                <field name="target_value" />
                <field name="days_out" />
                <field name="service" />
                <field name="missed_value" optional="show" />
                <field name="currency_id" column_invisible="1" />
            </list>
        </field>
    </record>

    <record id="month_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.month</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <field name="category_id" operator="child_of" />
                <field name="warehouse_id" />
                <filter name="out" string="Out of Stock" domain="[('days_out', '>', 0)]" />
                <filter name="using" string="Uses Forecast" domain="[('buffer_id.forecast_enabled', '=', True)]" />
                <group>
                    <filter name="by_product" string="Product" context="{'group_by': 'product_id'}" />
                    <filter name="by_category" string="Category" context="{'group_by': 'category_id'}" />
                    <filter name="by_warehouse" string="Warehouse" context="{'group_by': 'warehouse_id'}" />
                </group>
            </search>
        </field>
    </record>

    <record id="action_months" model="ir.actions.act_window">
        <field name="name">Stock by Month</field>
        <field name="res_model">ddmrp.forecast.month</field>
        <field name="view_mode">pivot,list</field>
        <field name="domain">[("buffer_id.active", "=", True)]</field>
    </record>

    <record id="action_overview" model="ir.actions.client">
        <field name="name">Buffer Overview</field>
        <field name="tag">ddmrp_forecast_overview</field>
        <field name="path">buffer-overview</field>
    </record>
</odoo>
