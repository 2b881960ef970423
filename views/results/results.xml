<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="forecast_result_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.result</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview">
                <field name="date" />
                <field name="product_id" />
                <field name="buffer_id" optional="hide" />
                <field name="method_name" width="190px" />
                <field name="demand_class" optional="show" />
                <field name="gain" string="Gain" widget="percentage" digits="[16, 0]" />
                <field name="adu" />
                <field name="red_zone_method" width="160px" />
                <field name="red_zone_qty" width="100px" />
                <field name="classic_red_zone_qty" width="100px" />
                <field name="company_id" groups="base.group_multi_company" optional="hide" />
                <field name="state" widget="badge" decoration-success="state == 'applied'" decoration-danger="state == 'failed'" />
            </list>
        </field>
    </record>

    <record id="forecast_result_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.result</field>
        <field name="arch" type="xml">
            <form>
                <header>
                    <button name="action_accept" type="object" string="Use New Zones" title="The buffer gets the new ADU and zones now. No order is placed." class="btn-primary" invisible="state != 'held'" groups="ddmrp.group_stock_buffer_maintainer" />
                    <button name="action_reject" type="object" string="Keep Old Zones" title="The buffer keeps its ADU and zones. A result like this one is not offered again for 30 days." invisible="state != 'held'" groups="ddmrp.group_stock_buffer_maintainer" />
                    <button name="action_revert" type="object" string="Revert to the Previous Forecast" title="The buffer gets back the ADU and zones that it had before." invisible="state != 'applied'" groups="ddmrp.group_stock_buffer_maintainer" />
                    <field name="state" widget="statusbar" statusbar_visible="applied" />
                </header>
                <div class="alert alert-danger" role="alert" invisible="not failure">
                    <field name="failure" />
                </div>
                <sheet>
                    <h1><field name="product_id" /></h1>
                    <group>
                        <group>
                            <field name="buffer_id" />
                            <field name="date" invisible="not method" />
                            <field name="change_reason" invisible="not method" />
                        </group>
                        <group invisible="not method">
                            <label for="new_adu" string="ADU on That Day" />
                            <div class="o_row">
                                <field name="old_adu" class="text-muted" />
                                <i class="fa fa-long-arrow-right mx-2" title="becomes" />
                                <field name="new_adu" />
                            </div>
                            <label for="new_red_zone_qty" string="Red Zone" />
                            <div class="o_row">
                                <field name="old_red_zone_qty" class="text-muted" />
                                <i class="fa fa-long-arrow-right mx-2" title="becomes" />
                                <field name="new_red_zone_qty" />
                            </div>
                            <field name="stock_value_change" />
                            <!-- For the monetary widget. -->
                            <field name="currency_id" invisible="1" />
                        </group>
                    </group>
                    <notebook invisible="not method">
                        <page name="forecast" string="Forecast">
                            <field name="forecast_chart" widget="ddmrp_forecast_chart" />
                            <group>
                                <group>
                                    <field name="method_name" />
                                    <field name="period" />
                                    <field name="demand_class" />
                                    <field name="forecast_reason" string="Reason" />
                                    <field name="accuracy_summary" />
                                </group>
                                <div>
                                    <field name="scores_table" class="w-100" />
                                    <field name="statistics_table" class="w-100" />
                                </div>
                            </group>
                        </page>
                        <page name="outcomes" string="Simulated Outcomes" invisible="not histogram_chart">
                            <field name="histogram_chart" widget="ddmrp_forecast_chart" />
                        </page>
                        <page name="red_zone" string="Red Zone">
                            <field name="cost_chart" widget="ddmrp_forecast_chart" invisible="not cost_chart" />
                            <group>
                                <group>
                                    <field name="red_zone_method" />
                                    <field name="red_zone_breakdown" nolabel="1" colspan="2" class="w-100" />
                                </group>
                                <div>
                                    <field name="sizing_table" class="w-100" />
                                </div>
                            </group>
                        </page>
                    </notebook>
                </sheet>
            </form>
        </field>
    </record>

    <record id="forecast_result_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.result</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <field name="buffer_id" />
                <filter name="in_use" string="In Use" domain="[('state', '=', 'applied')]" />
                <filter name="failed" string="Failed" domain="[('state', '=', 'failed')]" />
                <separator />
                <filter name="date" date="date" />
                <group>
                    <filter name="by_buffer" string="Buffer" context="{'group_by': 'buffer_id'}" />
                    <filter name="by_class" string="Demand Class" context="{'group_by': 'demand_class'}" />
                </group>
            </search>
        </field>
    </record>

    <record id="action_results" model="ir.actions.act_window">
        <field name="name">Forecast Results</field>
        <field name="res_model">ddmrp.forecast.result</field>
        <field name="path">forecast-results</field>
        <field name="view_mode">list,form</field>
        <field name="context">{'search_default_in_use': 1}</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">No forecasts yet</p>
            <p>Select some buffers under Planning and press Run Forecast.</p>
        </field>
    </record>
</odoo>
