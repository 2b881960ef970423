<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="stock_buffer_view_form" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="ddmrp.stock_buffer_view_form" />
        <!-- Applied late, so that other add-ons' pages go to ddmrp's notebook and not to ours. -->
        <field name="priority">90</field>
        <field name="arch" type="xml">
            <header position="inside">
                <button name="%(action_run_forecast)d" type="action" string="Run Forecast" groups="ddmrp.group_stock_buffer_maintainer" />
                <button name="%(action_what_if)d" type="action" string="What If" groups="ddmrp.group_stock_buffer_maintainer" />
                <button name="action_red_zone_calculator" type="object" string="Red Zone Calculator" groups="ddmrp.group_stock_buffer_maintainer" invisible="replenish_method == 'replenish_override'" />
            </header>
            <button name="refresh_buffer" position="attributes">
                <attribute name="groups">ddmrp.group_stock_buffer_maintainer</attribute>
            </button>
            <div name="button_box" position="inside">
                <button name="action_review_history" type="object" class="oe_stat_button" icon="fa-history" string="Demand History" groups="stock.group_stock_user" />
            </div>
            <header position="after">
                <div class="alert alert-info mb-2" role="status" invisible="not held_result_id">
                    A new forecast is waiting for review:
                    <field name="held_result_id" class="w-auto mb-0" />
                </div>
                <div class="alert alert-warning mb-2" role="alert" invisible="not double_count_warning">
                    A demand adjustment factor multiplies this forecast, which already has a season
                    or an override. Check that the same peak is not counted twice.
                </div>
                <div class="alert alert-danger mb-2" role="alert" invisible="not forecast_failure">
                    <strong>The last forecast failed, so the buffer keeps its values.</strong>
                    <field name="forecast_failure" class="mb-0" />
                </div>
                <widget name="ddmrp_forecast_notice" invisible="not forecast_enabled or forecast_failure or held_result_id" />
            </header>
            <field name="adu_calculation_method" position="before">
                <!-- The Settings tab offers the specialists' rules too. -->
                <field name="red_zone_method" widget="filterable_selection" options="{'blacklisted_values': ['monte_carlo', 'rahman']}" required="1" invisible="replenish_method == 'replenish_override'" />
            </field>
            <field name="red_base_qty" position="attributes">
                <attribute name="invisible">red_zone_method != 'classic' and forecast_result_id and not red_zone_needs_figures</attribute>
            </field>
            <field name="red_safety_qty" position="attributes">
                <attribute name="invisible">red_zone_method != 'classic' and forecast_result_id and not red_zone_needs_figures</attribute>
            </field>
            <button name="action_view_past_adu_indirect_demand" position="attributes">
                <attribute name="groups">mrp.group_mrp_user</attribute>
            </button>
            <button name="action_view_future_adu_indirect_demand" position="attributes">
                <attribute name="groups">mrp.group_mrp_user</attribute>
            </button>
            <xpath expr="//sheet/group/group/field[@name='company_id']" position="after">
                <field name="net_flow_position" string="Net Flow" widget="ddmrp_zone_bar" invisible="not forecast_enabled or not id" />
                <field name="planning_priority_level" string="Priority" invisible="not forecast_enabled or not id" />
                <label for="demand_class" string="Classes" invisible="not demand_class" />
                <div class="d-flex gap-2" invisible="not demand_class">
                    <field name="abc_class" widget="badge" class="w-auto" />
                    <field name="xyz_class" widget="badge" class="w-auto" invisible="xyz_class == 'none'" />
                    <field name="demand_class" widget="badge" class="w-auto" />
                </div>
            </xpath>
            <group name="buffer_size_factors" position="before">
                <div colspan="2" class="o_ddmrp_pages w-100" invisible="not forecast_enabled">
                    <field name="exception_ids" mode="list,kanban" invisible="not exception_ids" readonly="1">
                        <list no_open="1" class="o_ddmrp_no_filler">
                            <field name="kind" widget="badge" width="190px" decoration-warning="1" />
                            <field name="finding" width="360px" />
                            <field name="advice" />
                            <button name="action_one_off" type="object" string="One-off" title="Keep no stock for another such order" icon="fa-ban" invisible="kind != 'unusual_order'" groups="ddmrp.group_stock_buffer_maintainer" />
                            <button name="action_will_recur" type="object" string="It Will Recur" title="Let the zones allow for another such order" icon="fa-repeat" invisible="kind != 'unusual_order'" groups="ddmrp.group_stock_buffer_maintainer" />
                            <button name="action_snooze_week" type="object" string="Snooze a Week" title="Hide it for a week" icon="fa-bell-slash-o" width="140px" groups="ddmrp.group_stock_buffer_maintainer" />
                        </list>
                    </field>
                    <notebook name="forecast_pages">
                        <page name="forecast" string="Forecast">
                            <field name="forecast_chart" widget="ddmrp_forecast_chart" invisible="not forecast_result_id" />
                            <group>
                                <group name="forecast_why" string="Why This Forecast" invisible="not forecast_result_id">
                                    <field name="forecast_method_name" />
                                    <field name="forecast_reason" string="Reason" />
                                    <field name="forecast_accuracy" />
                                </group>
                                <group name="forecast_settings" string="Forecast Settings">
                                    <field name="forecast_driver_id" invisible="'driver_ratio' not in (forecast_methods_in_use or [])" />
                                    <field name="forecast_result_id" string="Statistics" invisible="not forecast_result_id" />
                                    <div colspan="2" invisible="not id" groups="ddmrp.group_stock_buffer_maintainer">
                                        <button name="%(action_compare_methods)d" type="action" string="Compare Methods" icon="fa-bar-chart" class="btn-link ps-0" />
                                        <button name="action_revert_forecast" type="object" string="Revert to the Previous Forecast" icon="fa-undo" class="btn-link px-0" invisible="not forecast_result_id" confirm="The buffer gets back the ADU and zones that it had before. A result like the present one is not applied again for 30 days." confirm-label="Revert" />
                                    </div>
                                    <details colspan="2" class="w-100">
                                        <summary class="text-muted">Choose the method yourself</summary>
                                        <group name="forecast_specialist">
                                            <field name="forecast_method" placeholder="None" />
                                            <field name="forecast_combination_ids" widget="many2many_tags" options="{'no_create': True}" invisible="forecast_method != 'combination'" required="forecast_method == 'combination'" />
                                            <field name="forecast_window_days" invisible="forecast_method not in ('moving_average', 'combination')" />
                                            <field name="arima_order" placeholder="Automatic" invisible="forecast_method not in ('arima', 'combination')" />
                                            <field name="arima_transform" invisible="forecast_method not in ('arima', 'combination')" />
                                            <field name="arima_calendar" invisible="forecast_method not in ('arima', 'combination')" />
                                            <field name="forecast_related_ids" widget="many2many_tags" options="{'no_create': True}" context="{'ddmrp_show_product': True}" invisible="'var' not in (forecast_methods_in_use or [])" />
                                            <field name="forecast_period" placeholder="None" />
                                        </group>
                                    </details>
                                </group>
                            </group>
                        </page>
                        <page name="adu" string="ADU" invisible="not forecast_result_id">
                            <field name="adu_breakdown" lazy="1" />
                        </page>
                        <page name="outcomes" string="Simulated Outcomes" invisible="not histogram_chart">
                            <field name="histogram_chart" widget="ddmrp_forecast_chart" />
                        </page>
                        <page name="red_zone_cost" string="Red Zone" invisible="replenish_method == 'replenish_override'">
                            <field name="cost_chart" lazy="1" widget="ddmrp_forecast_chart" />
                            <group>
                                <group name="red_zone_why" string="Why This Red Zone" invisible="not forecast_result_id">
                                    <field name="red_zone_breakdown" lazy="1" nolabel="1" colspan="2" class="w-100" />
                                    <div colspan="2" invisible="not cheapest_order_cycle" groups="ddmrp.group_stock_buffer_maintainer">
                                        <button name="action_use_cheapest_order_cycle" type="object" string="Use the Cheapest Order Cycle" icon="fa-check" class="btn-link ps-0" />
                                    </div>
                                </group>
                                <group name="red_zone_settings" string="Sized On">
                                    <field name="sizing_cost" lazy="1" widget="monetary" options="{'field_digits': True}" />
                                    <field name="cost_override" widget="monetary" options="{'field_digits': True}" />
                                    <field name="sizing_price" lazy="1" widget="monetary" options="{'field_digits': True}" />
                                    <field name="price_override" widget="monetary" options="{'field_digits': True}" />
                                    <field name="supply_summary" lazy="1" string="Late Supply" invisible="item_type == 'distributed'" />
                                    <!-- For the monetary widgets. -->
                                    <field name="currency_id" invisible="1" />
                                </group>
                            </group>
                        </page>
                        <page name="ahead" string="Looking Ahead" invisible="not ahead_chart">
                            <field name="ahead_chart" widget="ddmrp_forecast_chart" />
                            <p class="text-muted">The zones over the coming year, if demand goes as forecast and no setting changes.</p>
                        </page>
                        <page name="overrides" string="Overrides">
                            <p class="text-muted">
                                Add what the history cannot know, such as a new customer. It stands beside
                                the forecast in every run, and moves the ADU as its dates come within the lead time.
                            </p>
                            <field name="override_ids" context="{'on_buffer': True}" />
                        </page>
                        <page name="settings" string="Settings">
                            <p class="text-muted">
                                These come from the policies. Change one to make an exception for this buffer.
                            </p>
                            <div invisible="replenish_method == 'replenish_override'">
                                <div name="settings_red_zone" />
                            </div>
                            <div name="settings_approval" />
                            <div name="settings_history" />
                            <group>
                                <group name="new_product" string="New Product">
                                    <field name="history_lender_id" context="{'ddmrp_show_product': True}" options="{'no_create': True}" placeholder="A similar product's buffer" />
                                    <field name="history_lender_factor" invisible="not history_lender_id" />
                                </group>
                            </group>
                        </page>
                    </notebook>
                </div>
            </group>
        </field>
    </record>
</odoo>
