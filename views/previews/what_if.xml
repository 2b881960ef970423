<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="what_if_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.whatif</field>
        <field name="inherit_id" ref="background_view_form" />
        <field name="mode">primary</field>
        <field name="arch" type="xml">
            <div name="choose" position="inside">
                <p class="text-muted">
                    Replay your own past demand under today's settings and under alternatives, and
                    see what each would have cost. Nothing changes until you adopt one.
                </p>
                <group>
                    <group string="Replay">
                        <field name="buffer_count" string="Buffers" />
                        <field name="days" />
                        <field name="shortage" />
                        <field name="order_cost" />
                    </group>
                    <group string="Alternatives">
                        <field name="service_target" widget="percentage" class="w-25" />
                        <field name="cover_days" />
                        <field name="choose_method" />
                        <field name="monte_carlo" />
                        <field name="budget" />
                        <!-- For the monetary widget. -->
                        <field name="currency_id" invisible="1" />
                    </group>
                    <group string="Try Other Terms">
                        <field name="lead_time_change" />
                        <field name="minimum_order" />
                        <field name="review_days" />
                    </group>
                </group>
            </div>
            <div name="done" position="inside">
                <div class="alert alert-warning" role="alert" invisible="not warning">
                    <field name="warning" class="mb-0" />
                </div>
                <div class="alert alert-info" role="status" invisible="not summary">
                    <field name="summary" class="mb-0" />
                </div>
                <field name="line_ids" readonly="1" invisible="not line_ids">
                    <list no_open="1" class="o_ddmrp_preview o_ddmrp_no_filler" decoration-muted="key == 'current'" decoration-it="key == 'actual'">
                        <field name="name" width="190px" />
                        <field name="stock_value" width="92px" />
                        <field name="fill_rate" widget="percentage" digits="[16, 1]" width="52px" />
                        <field name="days_empty" width="62px" />
                        <field name="days_out" width="62px" optional="hide" />
                        <field name="orders" width="55px" optional="show" />
                        <field name="turnover" width="66px" optional="hide" />
                        <field name="coverage" width="70px" optional="hide" />
                        <field name="total_cost" class="fw-bold" width="92px" />
                        <field name="above_floor" width="92px" optional="hide" />
                        <field name="verdict" />
                        <button name="action_adopt" type="object" string="Adopt" class="btn-secondary" width="60px" invisible="not can_adopt" confirm="The buffers get these settings and new zones now. No order is placed." confirm-label="Adopt" />
                        <field name="currency_id" column_invisible="1" />
                    </list>
                </field>
                <notebook invisible="not line_ids">
                    <page name="stock" string="Stock over Time">
                        <field name="shown_id" widget="radio" options="{'horizontal': True}" />
                        <field name="stock_chart" widget="ddmrp_forecast_chart" />
                    </page>
                    <page name="service" string="Stock against Service">
                        <field name="service_chart" widget="ddmrp_forecast_chart" />
                    </page>
                </notebook>
                <field name="caveats" class="text-muted small" />
            </div>
            <button name="action_back" position="before">
                <button name="action_replay" type="object" string="Replay" class="btn-primary" data-hotkey="q" invisible="state != 'choose'" />
                <button name="action_print" type="object" string="Print" invisible="state != 'done' or not line_ids" />
            </button>
        </field>
    </record>

    <record id="action_what_if" model="ir.actions.act_window">
        <field name="name">What If</field>
        <field name="res_model">ddmrp.forecast.whatif</field>
        <field name="view_mode">form</field>
        <field name="target">new</field>
    </record>
</odoo>
