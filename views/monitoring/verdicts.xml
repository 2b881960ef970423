<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="verdict_view_pivot" model="ir.ui.view">
        <field name="model">ddmrp.forecast.verdict</field>
        <field name="arch" type="xml">
            <pivot>
                <field name="user_id" type="row" />
                <field name="reason" type="row" />
                <field name="helped" type="measure" />
                <field name="even" type="measure" />
                <field name="harmed" type="measure" />
                <field name="gain_value" type="measure" />
            </pivot>
        </field>
    </record>
    <record id="verdict_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.verdict</field>
        <field name="arch" type="xml">
            <list>
                <field name="date" options="{'numeric': True}" />
                <field name="product_id" />
                <field name="user_id" />
                <field name="reason" />
                <field name="helped" sum="Total" />
                <field name="even" sum="Total" />
                <field name="harmed" sum="Total" />
                <field name="gain_value" sum="Total" />
                <field name="currency_id" column_invisible="1" />
            </list>
        </field>
    </record>
    <record id="verdict_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.verdict</field>
        <field name="arch" type="xml">
            <search>
                <field name="reason" />
                <field name="user_id" />
                <field name="product_id" />
                <filter name="date" string="Date" date="date" />
                <group>
                    <filter name="by_user" string="By" context="{'group_by': 'user_id'}" />
                    <filter name="by_reason" string="Reason" context="{'group_by': 'reason'}" />
                    <filter name="by_product" string="Product" context="{'group_by': 'product_id'}" />
                    <filter name="by_month" string="Month" context="{'group_by': 'date:month'}" />
                </group>
            </search>
        </field>
    </record>
    <record id="action_verdicts" model="ir.actions.act_window">
        <field name="name">Verdicts on Overrides</field>
        <field name="res_model">ddmrp.forecast.verdict</field>
        <field name="path">override-verdicts</field>
        <field name="view_mode">pivot,list</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_empty_folder">No override has been judged yet</p>
            <p>An override gets its verdict once a period that it changed is over.</p>
        </field>
    </record>
</odoo>
