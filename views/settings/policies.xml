<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="forecast_policy_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.policy</field>
        <field name="arch" type="xml">
            <list>
                <field name="display_name" string="Policy" />
                <field name="company_id" groups="base.group_multi_company" />
                <field name="red_zone_method" />
                <field name="summary" />
                <field name="buffer_count" />
            </list>
        </field>
    </record>

    <record id="forecast_policy_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.policy</field>
        <field name="arch" type="xml">
            <form>
                <sheet>
                    <div class="oe_button_box" name="button_box">
                        <button name="action_view_buffers" type="object" class="oe_stat_button" icon="fa-list">
                            <field name="buffer_count" widget="statinfo" />
                        </button>
                    </div>
                    <h1><field name="display_name" /></h1>
                    <group>
                        <group string="Applies To">
                            <field name="partner_id" placeholder="All vendors" />
                            <field name="categ_id" placeholder="All categories" />
                            <field name="abc_class" placeholder="All classes" />
                            <field name="xyz_class" placeholder="All classes" />
                            <field name="company_id" groups="base.group_multi_company" />
                        </group>
                        <p class="text-muted pt-4">
                            Change only what should differ. The rest comes from wider policies,
                            and the grey text says which. A vendor wins over a category, a category
                            over a class, and a buffer's own exception over all. Buffers follow at their next forecast.
                        </p>
                    </group>
                    <notebook>
                        <page name="red_zone" string="Red Zone">
                            <div name="settings_red_zone" />
                        </page>
                        <page name="history" string="History">
                            <div name="settings_history" />
                        </page>
                        <page name="approval" string="Approval">
                            <div name="settings_approval" />
                        </page>
                    </notebook>
                </sheet>
            </form>
        </field>
    </record>

    <record id="action_policies" model="ir.actions.act_window">
        <field name="name">Policies</field>
        <field name="res_model">ddmrp.forecast.policy</field>
        <field name="path">buffer-policies</field>
        <field name="view_mode">list,form</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">Set the rules once for many buffers</p>
            <p>
                Start with one policy for the whole company. Then add one for each category or
                ABC/XYZ class that needs something else.
            </p>
        </field>
    </record>
</odoo>
