<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="forecast_figure_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.figure</field>
        <field name="arch" type="xml">
            <list>
                <field name="product_id" />
                <field name="warehouse_id" optional="hide" />
                <field name="date" />
                <field name="period" optional="show" />
                <field name="kind" optional="show" width="150px" />
                <field name="recorded" invisible="kind != 'past'" />
                <field name="used" invisible="kind != 'past'" />
                <field name="statistical" invisible="kind == 'past'" width="140px" />
                <field name="forecast" invisible="kind == 'past'" />
                <field name="low" invisible="kind == 'past'" />
                <field name="high" invisible="kind == 'past'" />
                <field name="passed_on" optional="hide" />
                <field name="value" />
                <field name="currency_id" column_invisible="1" />
            </list>
        </field>
    </record>

    <record id="forecast_figure_view_pivot" model="ir.ui.view">
        <field name="model">ddmrp.forecast.figure</field>
        <field name="arch" type="xml">
            <pivot string="Forecasts">
                <field name="product_id" type="row" />
                <field name="date" interval="quarter" type="col" />
                <field name="quantity" type="measure" />
            </pivot>
        </field>
    </record>

    <record id="forecast_figure_view_graph" model="ir.ui.view">
        <field name="model">ddmrp.forecast.figure</field>
        <field name="arch" type="xml">
            <graph string="Forecasts">
                <field name="date" interval="quarter" />
                <field name="kind" />
                <field name="value" type="measure" />
            </graph>
        </field>
    </record>

    <record id="forecast_figure_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.figure</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <field name="category_id" />
                <field name="warehouse_id" />
                <filter name="past" string="History" domain="[('kind', '=', 'past')]" />
                <filter name="future" string="Forecast" domain="[('kind', '=', 'future')]" />
                <group>
                    <filter name="by_kind" string="History or Forecast" context="{'group_by': 'kind'}" />
                    <filter name="by_date" string="Date" context="{'group_by': 'date'}" />
                    <filter name="by_category" string="Product Category" context="{'group_by': 'category_id'}" />
                    <filter name="by_product" string="Product" context="{'group_by': 'product_id'}" />
                    <filter name="by_warehouse" string="Warehouse" context="{'group_by': 'warehouse_id'}" />
                </group>
            </search>
        </field>
    </record>

    <record id="action_figures" model="ir.actions.act_window">
        <field name="name">Demand and Forecast</field>
        <field name="res_model">ddmrp.forecast.figure</field>
        <field name="view_mode">graph,pivot,list</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_empty_folder">No forecast to show</p>
            <p>Tick buffers under Planning and press Run Forecast. Then come back here.</p>
        </field>
    </record>

    <record id="action_open_figures" model="ir.actions.server">
        <field name="name">Demand and Forecast</field>
        <field name="path">forecasts</field>
        <field name="model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="group_ids" eval="[Command.link(ref('stock.group_stock_user'))]" />
        <field name="state">code</field>
        <field name="code">action = env["ddmrp.forecast.figure"]._open_for(records or model.search([("forecast_enabled", "=", True)]))</field>
    </record>
</odoo>
