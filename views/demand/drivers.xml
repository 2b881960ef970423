<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="forecast_driver_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.driver</field>
        <field name="arch" type="xml">
            <list>
                <field name="name" />
                <field name="period" />
                <field name="company_id" groups="base.group_multi_company" />
            </list>
        </field>
    </record>

    <record id="forecast_driver_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.driver</field>
        <field name="arch" type="xml">
            <form>
                <sheet>
                    <div class="oe_title">
                        <h1><field name="name" placeholder="e.g. Tractors built" /></h1>
                    </div>
                    <group>
                        <group>
                            <field name="period" />
                            <field name="company_id" groups="base.group_multi_company" />
                        </group>
                    </group>
                    <p class="text-muted">
                        Enter a value for each past period, and your plan for the coming ones.
                    </p>
                    <div>
                        <field name="value_ids">
                            <list editable="top">
                                <field name="date" widget="date" options="{'numeric': True}" />
                                <field name="quantity" />
                            </list>
                        </field>
                    </div>
                </sheet>
            </form>
        </field>
    </record>

    <record id="action_drivers" model="ir.actions.act_window">
        <field name="name">Demand Drivers</field>
        <field name="res_model">ddmrp.forecast.driver</field>
        <field name="path">demand-drivers</field>
        <field name="view_mode">list,form</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">Add a figure that demand follows</p>
            <p>
                If a part's demand follows your production plan, enter that plan here. Then pin
                the method Driver ratio on the part's buffer, and choose this driver.
            </p>
        </field>
    </record>
</odoo>
