<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="red_zone_calculator_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.calculator</field>
        <field name="arch" type="xml">
            <form>
                <group>
                    <group string="Try Other Figures">
                        <field name="red_zone_method" />
                        <field name="error_distribution" invisible="red_zone_method != 'monte_carlo'" />
                        <field name="unit_cost" widget="monetary" options="{'field_digits': True}" />
                        <field name="unit_profit" widget="monetary" options="{'field_digits': True}" />
                        <field name="lead_time" />
                        <!-- For the monetary widgets. -->
                        <field name="currency_id" invisible="1" />
                    </group>
                    <group string="Outcome" invisible="problem">
                        <field name="red_zone_qty" class="fw-bold" />
                        <field name="classic_red_zone_qty" />
                        <field name="current_red_zone_qty" />
                    </group>
                </group>
                <div class="alert alert-warning" role="alert" invisible="not problem">
                    <field name="problem" />
                </div>
                <field name="cost_chart" widget="ddmrp_forecast_chart" invisible="not cost_chart" />
                <field name="red_zone_breakdown" class="w-100 mt-2" invisible="problem" />
                <!-- The same as plain text, for scripts and views that use it. -->
                <field name="reason" invisible="1" />
                <div class="alert alert-info mb-0" role="status" invisible="not lead_time_changed">
                    The lead time is only tried out here. The buffer keeps that of its vendor or
                    bill of materials.
                </div>
                <footer>
                    <button name="action_apply" type="object" string="Use on This Buffer" class="btn-primary" data-hotkey="q" invisible="problem" />
                    <button string="Close" special="cancel" data-hotkey="x" />
                </footer>
            </form>
        </field>
    </record>
</odoo>
