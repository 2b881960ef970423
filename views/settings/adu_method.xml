<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="adu_method_view_form" model="ir.ui.view">
        <field name="model">product.adu.calculation.method</field>
        <field name="inherit_id" ref="ddmrp.view_product_adu_calculation_method_form" />
        <field name="arch" type="xml">
            <field name="source_future" position="after">
                <field name="forecast_method" invisible="not uses_forecast" required="uses_forecast" />
                <field name="forecast_combination_ids" widget="many2many_tags" options="{'no_create': True}" invisible="forecast_method != 'combination'" required="forecast_method == 'combination'" />
                <field name="forecast_window_days" invisible="forecast_method not in ('moving_average', 'combination')" />
                <field name="arima_order" placeholder="Automatic" invisible="forecast_method not in ('arima', 'combination')" />
                <field name="arima_transform" invisible="forecast_method not in ('arima', 'combination')" />
                <field name="arima_calendar" invisible="forecast_method not in ('arima', 'combination')" />
                <field name="forecast_period" invisible="not uses_forecast" required="uses_forecast" />
            </field>
            <div name="horizon_future" position="inside">
                <div class="text-muted" invisible="not uses_forecast">
                    Leave at 0 to look as far ahead as each buffer's lead time.
                </div>
            </div>
        </field>
    </record>
</odoo>
