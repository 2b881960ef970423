<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="plan_payment_view_pivot" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan.payment</field>
        <field name="arch" type="xml">
            <pivot js_class="ddmrp_plan_pivot">
                <field name="date" interval="month" type="row" />
                <field name="currency_id" type="row" />
                <field name="partner_id" type="row" />
                <field name="status" type="col" />
                <field name="amount" type="measure" />
                <field name="amount_total" type="measure" />
            </pivot>
        </field>
    </record>
    <record id="plan_payment_view_graph" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan.payment</field>
        <field name="arch" type="xml">
            <graph type="bar">
                <field name="date" interval="month" />
                <field name="status" />
                <field name="amount_total" type="measure" />
            </graph>
        </field>
    </record>
    <record id="plan_payment_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan.payment</field>
        <field name="arch" type="xml">
            <list decoration-warning="at_cost">
                <field name="date" options="{'numeric': True}" />
                <field name="status" />
                <field name="partner_id" />
                <field name="order_id" />
                <field name="product_id" />
                <field name="warehouse_id" optional="hide" />
                <field name="amount" sum="Total" />
                <field name="amount_total" sum="Total" />
                <field name="at_cost" optional="show" />
                <field name="planned_on" optional="hide" />
                <field name="currency_id" optional="hide" />
            </list>
        </field>
    </record>
    <record id="plan_payment_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.plan.payment</field>
        <field name="arch" type="xml">
            <search>
                <field name="partner_id" />
                <field name="product_id" />
                <field name="categ_id" operator="child_of" />
                <field name="warehouse_id" />
                <filter name="committed" string="Committed" domain="[('status', '=', 'committed')]" />
                <filter name="requested" string="Requested" domain="[('status', '=', 'draft')]" />
                <filter name="planned" string="Planned" domain="[('status', '=', 'planned')]" />
                <separator />
                <filter name="at_cost" string="No Vendor Price" domain="[('at_cost', '=', True)]" />
                <group>
                    <filter name="by_month" string="Month" context="{'group_by': 'date:month'}" />
                    <filter name="by_vendor" string="Vendor" context="{'group_by': 'partner_id'}" />
                    <filter name="by_currency" string="Currency" context="{'group_by': 'currency_id'}" />
                    <filter name="by_status" string="Status" context="{'group_by': 'status'}" />
                    <filter name="by_category" string="Category" context="{'group_by': 'categ_id'}" />
                </group>
            </search>
        </field>
    </record>
    <record id="action_plan_payments" model="ir.actions.act_window">
        <field name="name">Cash</field>
        <field name="res_model">ddmrp.forecast.plan.payment</field>
        <field name="path">purchase-cash</field>
        <field name="view_mode">pivot,graph,list</field>
        <field name="domain">[("buffer_id.active", "=", True)]</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_empty_folder">No payment is planned</p>
            <p>A planner makes the plan under Buffers &gt; Purchase Plan.</p>
        </field>
    </record>
</odoo>
