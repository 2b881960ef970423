<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="bulk_override_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.bulk.override</field>
        <field name="inherit_id" ref="background_view_form" />
        <field name="mode">primary</field>
        <field name="arch" type="xml">
            <div name="choose" position="inside">
                <group>
                    <group string="Which Buffers">
                        <field name="selection_ids" widget="many2many_tags" context="{'ddmrp_show_product': True}" options="{'no_create': True}" placeholder="All" />
                        <field name="categ_id" options="{'no_create': True}" placeholder="All" />
                        <field name="warehouse_id" options="{'no_create': True}" placeholder="All" />
                    </group>
                    <group string="Override">
                        <field name="date_from" />
                        <field name="date_to" />
                        <field name="percent" widget="percentage" />
                        <field name="reason" required="1" />
                    </group>
                </group>
            </div>
            <div name="done" position="inside">
                <div class="alert alert-warning" role="alert" invisible="not notes">
                    <field name="notes" class="mb-0" />
                </div>
                <group>
                    <field name="buffer_count" />
                    <field name="stock_value" />
                    <field name="new_stock_value" />
                    <!-- For the monetary widgets. -->
                    <field name="currency_id" invisible="1" />
                </group>
                <p class="text-muted">These are the values on the first day of the override. The buffers of components follow, and are not included.</p>
            </div>
            <button name="action_back" position="before">
                <button name="action_preview" type="object" string="Preview" class="btn-primary" invisible="state != 'choose'" />
                <button name="action_apply" type="object" string="Add the Override" class="btn-primary" invisible="state != 'done'" />
            </button>
        </field>
    </record>

    <record id="action_bulk_override" model="ir.actions.act_window">
        <field name="name">Override Many Buffers</field>
        <field name="res_model">ddmrp.forecast.bulk.override</field>
        <field name="view_mode">form</field>
        <field name="target">new</field>
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_view_types">list</field>
        <field name="group_ids" eval="[Command.link(ref('ddmrp.group_stock_buffer_maintainer'))]" />
    </record>

    <record id="forecast_override_view_list_bulk" model="ir.ui.view">
        <field name="model">ddmrp.forecast.override</field>
        <field name="inherit_id" ref="forecast_override_view_list" />
        <field name="arch" type="xml">
            <field name="buffer_id" position="before">
                <header>
                    <button name="%(action_bulk_override)d" type="action" string="Override Many Buffers" display="always" groups="ddmrp.group_stock_buffer_maintainer" />
                </header>
            </field>
        </field>
    </record>
</odoo>
