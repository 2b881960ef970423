<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="apply_changes_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.apply</field>
        <field name="inherit_id" ref="background_view_form" />
        <field name="mode">primary</field>
        <field name="arch" type="xml">
            <div name="choose" position="inside">
                <p>Stopped. The buffers that were already done keep their new values.</p>
            </div>
            <div name="done" position="inside">
                <p invisible="failures">All buffers were updated. No order was placed.</p>
                <p invisible="not failures">The other buffers were updated. No order was placed.</p>
            </div>
            <button name="action_back" position="replace" />
        </field>
    </record>
</odoo>
