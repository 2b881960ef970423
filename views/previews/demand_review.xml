<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="action_demand_review" model="ir.actions.client">
        <field name="name">Demand Review</field>
        <field name="tag">ddmrp_forecast_demand_review</field>
        <field name="path">buffer-demand-review</field>
    </record>

    <record id="agreement_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.agreement</field>
        <field name="inherit_id" ref="background_view_form" />
        <field name="mode">primary</field>
        <field name="arch" type="xml">
            <div name="choose" position="before">
                <div class="alert alert-warning" role="alert" invisible="not remarks">
                    <field name="remarks" class="mb-0" />
                </div>
                <group>
                    <field name="reason" required="1" readonly="state == 'running'" />
                </group>
                <field name="summary" />
            </div>
            <xpath expr="//div[@name='running']/p" position="replace">
                <p>The stock value is being worked out. You can agree without waiting for it.</p>
            </xpath>
            <div name="done" position="inside">
                <group>
                    <field name="stock_value" />
                    <field name="new_stock_value" />
                    <!-- For the monetary widgets. -->
                    <field name="currency_id" invisible="1" />
                </group>
                <p class="text-muted">These are the values on the first day of the override. The buffers of components follow, and are not included.</p>
                <div class="alert alert-info" role="status" invisible="not notes">
                    <field name="notes" class="mb-0" />
                </div>
            </div>
            <footer position="replace">
                <footer>
                    <button name="action_apply" type="object" string="Agree" class="btn-primary" data-hotkey="q" />
                    <button name="action_back" type="object" string="Stop" invisible="state != 'running'" />
                    <button name="action_preview" type="object" string="Preview" invisible="state != 'choose'" />
                    <button name="close" string="Close" special="cancel" data-hotkey="x" />
                </footer>
            </footer>
        </field>
    </record>
</odoo>
