<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="forecast_result_view_form_diagnostics" model="ir.ui.view">
        <field name="model">ddmrp.forecast.result</field>
        <field name="inherit_id" ref="forecast_result_view_form" />
        <field name="arch" type="xml">
            <notebook position="inside">
                <page name="diagnostics" string="Diagnostics">
                    <widget name="ddmrp_forecast_diagnostics" />
                </page>
            </notebook>
        </field>
    </record>

    <record id="action_portfolio" model="ir.actions.client">
        <field name="name">Chart Demand and Errors</field>
        <field name="tag">ddmrp_forecast_portfolio</field>
        <field name="target">new</field>
        <field name="context">{'dialog_size': 'extra-large', 'footer': False}</field>
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_view_types">list</field>
    </record>
</odoo>
