<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="forecast_score_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.score</field>
        <field name="arch" type="xml">
            <list action="action_open_buffer" type="object" decoration-danger="out_of_control">
                <field name="date" />
                <field name="period" optional="hide" />
                <field name="product_id" />
                <field name="warehouse_id" optional="hide" />
                <field name="actual" />
                <field name="forecast" />
                <field name="statistical" optional="hide" />
                <field name="baseline" width="130px" />
                <field name="error_value" sum="Total" />
                <field name="baseline_error_value" sum="Total" width="170px" />
                <field name="bias_value" sum="Total" optional="hide" />
                <field name="override_gain_value" sum="Total" optional="hide" />
                <field name="overridden" optional="hide" />
                <field name="ewma" optional="hide" />
                <field name="ewma_limit" optional="hide" />
                <field name="out_of_control" width="110px" />
                <field name="currency_id" column_invisible="1" />
            </list>
        </field>
    </record>

    <record id="forecast_score_view_pivot" model="ir.ui.view">
        <field name="model">ddmrp.forecast.score</field>
        <field name="arch" type="xml">
            <pivot string="Accuracy">
                <field name="category_id" type="row" />
                <field name="actual_value" type="measure" />
                <field name="error_value" type="measure" />
                <field name="baseline_error_value" type="measure" />
                <field name="bias_value" type="measure" />
                <field name="override_gain_value" type="measure" />
            </pivot>
        </field>
    </record>

    <record id="forecast_score_view_graph" model="ir.ui.view">
        <field name="model">ddmrp.forecast.score</field>
        <field name="arch" type="xml">
            <graph string="Accuracy">
                <field name="date" interval="month" />
                <field name="error_value" type="measure" />
            </graph>
        </field>
    </record>

    <record id="forecast_score_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.score</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <field name="category_id" />
                <field name="buffer_id" />
                <filter name="out_of_control" string="Out of Limits" domain="[('out_of_control', '=', True)]" />
                <filter name="overridden" string="Overridden" domain="[('overridden', '=', True)]" />
                <separator />
                <filter name="date" string="Date" date="date" />
                <group>
                    <filter name="by_product" string="Product" context="{'group_by': 'product_id'}" />
                    <filter name="by_category" string="Product Category" context="{'group_by': 'category_id'}" />
                    <filter name="by_warehouse" string="Warehouse" context="{'group_by': 'warehouse_id'}" />
                    <filter name="by_date" string="Date" context="{'group_by': 'date'}" />
                </group>
            </search>
        </field>
    </record>

    <record id="action_accuracy" model="ir.actions.act_window">
        <field name="name">Accuracy</field>
        <field name="res_model">ddmrp.forecast.score</field>
        <field name="path">forecast-accuracy</field>
        <field name="view_mode">pivot,graph,list</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_empty_folder">No forecast has been scored yet</p>
            <p>Switch buffers over under Get Started. Once a forecast has been in use for a whole period, the next run compares it with demand.</p>
        </field>
    </record>
</odoo>
