<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="plan_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan</field>
        <field name="inherit_id" ref="background_view_form" />
        <field name="mode">primary</field>
        <field name="arch" type="xml">
            <div name="choose" position="inside">
                <p>
                    Each buffer is projected twelve months ahead from today's stock, open orders
                    and forecast. No order is placed.
                </p>
                <group invisible="not planned_on">
                    <field name="planned_on" />
                </group>
            </div>
            <div name="done" position="inside">
                <p>The plan is ready.</p>
            </div>
            <xpath expr="//footer/button[1]" position="before">
                <button name="action_plan" type="object" string="Plan Now" class="btn-primary" invisible="state != 'choose'" data-hotkey="q" />
                <button name="action_open" type="object" string="Open Last Plan" invisible="state != 'choose' or not planned_on" />
                <button name="action_open" type="object" string="Open Plan" class="btn-primary" invisible="state != 'done'" />
            </xpath>
        </field>
    </record>
    <record id="action_plan" model="ir.actions.act_window">
        <field name="name">Purchase Plan</field>
        <field name="res_model">ddmrp.forecast.plan</field>
        <field name="view_mode">form</field>
        <field name="target">new</field>
    </record>

    <record id="plan_line_view_pivot" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan.line</field>
        <field name="arch" type="xml">
            <pivot js_class="ddmrp_plan_pivot">
                <field name="kind" type="row" />
                <field name="partner_id" type="row" />
                <field name="date" interval="month" type="col" />
                <field name="spend" type="measure" />
                <field name="value" string="Value at Cost" />
            </pivot>
        </field>
    </record>
    <record id="plan_line_view_graph" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan.line</field>
        <field name="arch" type="xml">
            <graph type="bar">
                <field name="date" interval="month" />
                <field name="kind" />
                <field name="spend" type="measure" />
            </graph>
        </field>
    </record>
    <record id="plan_line_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan.line</field>
        <field name="arch" type="xml">
            <list>
                <field name="date" options="{'numeric': True}" />
                <field name="kind" />
                <field name="product_id" />
                <field name="partner_id" />
                <field name="warehouse_id" optional="hide" />
                <field name="arrival_date" options="{'numeric': True}" />
                <field name="quantity" />
                <field name="uom_id" />
                <field name="spend" sum="Total" />
                <field name="value" string="Value at Cost" sum="Total" optional="show" />
                <field name="planned_on" optional="hide" />
                <field name="currency_id" column_invisible="1" />
            </list>
        </field>
    </record>
    <record id="plan_line_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan.line</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <field name="partner_id" />
                <field name="categ_id" operator="child_of" />
                <field name="warehouse_id" />
                <filter name="purchases" string="Purchases" domain="[('kind', '=', 'purchased')]" />
                <filter name="production" string="Production" domain="[('kind', '=', 'manufactured')]" />
                <filter name="transfers" string="Transfers" domain="[('kind', '=', 'distributed')]" />
                <filter name="stock" string="Stock at Month End" domain="[('kind', '=', 'stock')]" />
                <group>
                    <filter name="by_month" string="Month" context="{'group_by': 'date:month'}" />
                    <filter name="by_arrival" string="Arrival" context="{'group_by': 'arrival_date:month'}" />
                    <filter name="by_kind" string="Type" context="{'group_by': 'kind'}" />
                    <filter name="by_vendor" string="Vendor" context="{'group_by': 'partner_id'}" />
                    <filter name="by_category" string="Category" context="{'group_by': 'categ_id'}" />
                    <filter name="by_product" string="Product" context="{'group_by': 'product_id'}" />
                    <filter name="by_warehouse" string="Warehouse" context="{'group_by': 'warehouse_id'}" />
                </group>
            </search>
        </field>
    </record>
    <record id="action_plan_lines" model="ir.actions.act_window">
        <field name="name">Purchase Plan</field>
        <field name="res_model">ddmrp.forecast.plan.line</field>
        <field name="path">purchase-plan</field>
        <field name="view_mode">pivot,graph,list</field>
        <field name="domain">[("buffer_id.active", "=", True)]</field>
        <field name="context">{"search_default_purchases": 1, "search_default_production": 1}</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_empty_folder">No order is planned</p>
            <p>A planner makes the plan under Buffers &gt; Purchase Plan.</p>
        </field>
    </record>
    <!-- Planners get the dialog that renews the plan. Other users get the stored plan. -->
    <record id="action_open_plan" model="ir.actions.server">
        <field name="name">Purchase Plan</field>
        <field name="model_id" ref="model_ddmrp_forecast_plan_line" />
        <field name="group_ids" eval="[Command.link(ref('stock.group_stock_user'))]" />
        <field name="state">code</field>
        <field name="code">action = model._opening_action()</field>
    </record>

    <!-- It has no values, so that its export can go to the vendor. -->
    <record id="plan_line_view_list_schedule" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan.line</field>
        <field name="priority">30</field>
        <field name="arch" type="xml">
            <list default_order="arrival_date, id">
                <field name="arrival_date" string="Delivery" options="{'numeric': True}" />
                <field name="vendor_product" string="Product" />
                <field name="vendor_quantity" string="Quantity" />
                <field name="vendor_uom_id" string="Unit" />
                <field name="warehouse_id" string="Deliver To" />
                <field name="date" string="Order Date" options="{'numeric': True}" />
            </list>
        </field>
    </record>
    <record id="action_vendor_schedule" model="ir.actions.act_window">
        <field name="name">Planned Orders</field>
        <field name="res_model">ddmrp.forecast.plan.line</field>
        <field name="view_mode">list</field>
        <field name="view_id" ref="plan_line_view_list_schedule" />
        <field name="help" type="html">
            <p class="o_view_nocontent_empty_folder">No order is planned</p>
            <p>A planner makes the plan under Buffers &gt; Purchase Plan.</p>
        </field>
    </record>

    <record id="stock_buffer_view_form_plan" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="stock_buffer_view_form" />
        <field name="arch" type="xml">
            <page name="ahead" position="replace">
                <page name="ahead" string="Looking Ahead" invisible="not forecast_result_id">
                    <field name="plan_summary" lazy="1" nolabel="1" />
                    <div name="ahead_chart">
                        <field name="plan_chart" lazy="1" widget="ddmrp_forecast_chart" />
                    </div>
                    <p class="text-muted">
                        The coming year, if demand goes as forecast and orders come on time.
                        Each order is marked on the day that it arrives, at the height of its quantity.
                    </p>
                </page>
            </page>
        </field>
    </record>
    <record id="res_config_settings_view_form_plan" model="ir.ui.view">
        <field name="model">res.config.settings</field>
        <field name="inherit_id" ref="res_config_settings_view_form" />
        <field name="arch" type="xml">
            <xpath expr="//field[@name='ddmrp_retention_days']/.." position="before">
                <setting company_dependent="1" help="Days in which stock and open orders should sell">
                    <field name="ddmrp_excess_days" />
                </setting>
            </xpath>
        </field>
    </record>
</odoo>
