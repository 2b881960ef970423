<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="stop_forecast_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.stop</field>
        <field name="inherit_id" ref="background_view_form" />
        <field name="mode">primary</field>
        <field name="arch" type="xml">
            <div name="choose" position="inside">
                <p>
                    Each buffer gets back the ADU method that it had before the forecast, and the
                    classic red zone. One that never had another method gets a past average.
                    Imported history, corrections and overrides are kept. No order is placed.
                </p>
                <group>
                    <field name="buffer_count" string="Buffers" />
                </group>
            </div>
            <div name="done" position="inside">
                <p invisible="failures">The buffers no longer use the forecast. No order was placed.</p>
                <p invisible="not failures">The other buffers no longer use the forecast. No order was placed.</p>
            </div>
            <button name="action_back" position="replace">
                <button name="action_stop" type="object" string="Stop Using the Forecast" class="btn-primary" data-hotkey="q" invisible="state != 'choose'" />
            </button>
        </field>
    </record>

    <record id="action_stop_forecast" model="ir.actions.act_window">
        <field name="name">Stop Using the Forecast</field>
        <field name="res_model">ddmrp.forecast.stop</field>
        <field name="view_mode">form</field>
        <field name="target">new</field>
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="group_ids" eval="[Command.link(ref('ddmrp.group_stock_buffer_maintainer'))]" />
    </record>
</odoo>
