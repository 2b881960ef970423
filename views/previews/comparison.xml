<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="compare_methods_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.comparison</field>
        <field name="inherit_id" ref="background_view_form" />
        <field name="mode">primary</field>
        <field name="arch" type="xml">
            <div name="choose" position="inside">
                <p class="text-muted">
                    Each method forecasts past periods that it has not seen, and is scored on how
                    close it came. You need not choose one: Automatic is rarely far from the best.
                </p>
                <group>
                    <group>
                        <field name="buffer_count" string="Buffers" />
                        <field name="include_slow" />
                    </group>
                </group>
            </div>
            <div name="done" position="inside">
                <field name="summary" class="mb-2" />
                <notebook invisible="not line_ids">
                    <page name="methods" string="Methods">
                        <field name="chart" widget="ddmrp_forecast_chart" />
                        <field name="line_ids" readonly="1">
                            <list no_open="1" limit="60" class="o_ddmrp_preview o_ddmrp_scores" decoration-muted="not gain">
                                <field name="method" width="190px" />
                                <field name="win_share" class="text-end" width="70px" column_invisible="parent.buffer_count == 1" />
                                <field name="gain" class="text-end" width="105px" />
                                <field name="mape" width="60px" column_invisible="parent.buffer_count > 1" class="text-end" />
                                <field name="mase" width="60px" column_invisible="parent.buffer_count > 1" class="text-end" />
                                <field name="rmsse" width="60px" column_invisible="parent.buffer_count > 1" class="text-end" />
                                <field name="bias" width="60px" column_invisible="parent.buffer_count > 1" class="text-end" />
                                <field name="tracking_signal" width="65px" column_invisible="parent.buffer_count > 1" class="text-end" />
                                <field name="spec" width="60px" column_invisible="parent.buffer_count > 1" class="text-end" />
                                <field name="note" class="ps-4" />
                                <button name="action_pin" type="object" string="Pin" icon="fa-thumb-tack" width="70px" invisible="in_use or not gain" />
                            </list>
                        </field>
                    </page>
                    <page name="statistics" string="Statistics" invisible="not statistics">
                        <field name="statistics" />
                    </page>
                </notebook>
            </div>
            <button name="action_back" position="before">
                <button name="action_compare" type="object" string="Compare" class="btn-primary" data-hotkey="q" invisible="state != 'choose'" />
            </button>
        </field>
    </record>

    <record id="action_compare_methods" model="ir.actions.act_window">
        <field name="name">Compare Methods</field>
        <field name="res_model">ddmrp.forecast.comparison</field>
        <field name="view_mode">form</field>
        <field name="target">new</field>
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="group_ids" eval="[Command.link(ref('ddmrp.group_stock_buffer_maintainer'))]" />
    </record>
</odoo>
