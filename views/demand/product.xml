<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="product_product_view_form" model="ir.ui.view">
        <field name="model">product.product</field>
        <field name="inherit_id" ref="product.product_normal_form_view" />
        <field name="arch" type="xml">
            <group name="group_lots_and_weight" position="inside">
                <field name="demand_launch_date" invisible="not is_storable" />
                <field name="demand_end_date" invisible="not is_storable" />
            </group>
        </field>
    </record>
    <record id="product_template_view_form" model="ir.ui.view">
        <field name="model">product.template</field>
        <field name="inherit_id" ref="product.product_template_only_form_view" />
        <field name="arch" type="xml">
            <group name="group_lots_and_weight" position="inside">
                <field name="demand_launch_date" invisible="not is_storable" />
                <field name="demand_end_date" invisible="not is_storable" />
            </group>
        </field>
    </record>
    <record id="product_variant_view_form" model="ir.ui.view">
        <field name="model">product.product</field>
        <field name="inherit_id" ref="product.product_variant_easy_edit_view" />
        <field name="arch" type="xml">
            <group name="weight" position="inside">
                <field name="demand_launch_date" invisible="not is_storable" />
                <field name="demand_end_date" invisible="not is_storable" />
            </group>
        </field>
    </record>
</odoo>
