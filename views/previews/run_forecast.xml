<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="run_forecast_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.wizard</field>
        <field name="inherit_id" ref="background_view_form" />
        <field name="mode">primary</field>
        <field name="arch" type="xml">
            <div name="choose" position="inside">
                <p class="text-muted">
                    You will see the new ADU and zones beside today's before anything changes.
                </p>
                <p class="text-muted" invisible="not classic_methods">
                    Some of these buffers are still classic. Where you choose no method, they switch to the forecast.
                </p>
                <group>
                    <group>
                        <field
                            name="adu_calculation_method"
                            options="{'no_create': True, 'no_open': True}"
                            placeholder="Keep each buffer's own"
                        />
                        <field name="red_zone_method" widget="filterable_selection" options="{'blacklisted_values': ['monte_carlo', 'rahman']}" placeholder="Keep each buffer's own" />
                    </group>
                    <group>
                        <field name="buffer_count" string="Buffers" />
                    </group>
                </group>
                <details>
                    <summary class="text-muted">More methods</summary>
                    <group>
                        <group>
                            <field name="forecast_method" placeholder="No need to choose" />
                            <field name="red_zone_method" placeholder="Keep each buffer's own" />
                        </group>
                    </group>
                </details>
            </div>
            <div name="done" position="inside">
                <p class="text-muted">
                    Nothing has changed yet, and applying places no order. Click a row to see why.
                </p>
                <field name="line_ids" string="Proposed Change">
                    <list create="0" delete="0" class="o_ddmrp_preview">
                        <field name="selected" widget="boolean_toggle" options="{'autosave': False}" width="45px" />
                        <field name="product_id" />
                        <field name="location_id" optional="hide" />
                        <field name="old_adu" class="text-muted" width="62px" />
                        <field name="new_adu" class="fw-bold" width="62px" />
                        <field name="old_red" class="text-muted" width="62px" />
                        <field name="new_red" class="fw-bold" width="62px" />
                        <field name="old_yellow" class="text-muted" width="62px" />
                        <field name="new_yellow" class="fw-bold" width="62px" />
                        <field name="old_green" class="text-muted" width="62px" />
                        <field name="new_green" class="fw-bold" width="62px" />
                        <field name="old_order" class="text-muted" optional="hide" />
                        <field name="new_order" class="fw-bold" optional="hide" />
                        <field
                            name="new_priority"
                            widget="badge"
                            width="62px"
                            decoration-danger="new_priority == '1_red'"
                            decoration-warning="new_priority == '2_yellow'"
                            decoration-success="new_priority == '3_green'"
                        />
                        <field name="stock_value_change" width="90px" />
                        <field name="currency_id" column_invisible="1" />
                    </list>
                    <form string="Why">
                        <h3><field name="product_id" options="{'no_open': True}" /></h3>
                        <field name="forecast_chart" widget="ddmrp_forecast_chart" />
                        <group>
                            <field name="forecast_reason" string="Forecast" />
                            <field name="accuracy_summary" />
                        </group>
                        <field name="red_zone_breakdown" class="w-100" />
                        <group>
                            <group>
                                <field name="old_priority" readonly="1" />
                                <field name="new_priority" readonly="1" />
                            </group>
                            <group>
                                <field name="old_order" readonly="1" />
                                <field name="new_order" readonly="1" />
                                <field name="selected" widget="boolean_toggle" options="{'autosave': False}" />
                            </group>
                        </group>
                    </form>
                </field>
                <div class="d-flex justify-content-end gap-2 fw-bold mb-2" invisible="not line_ids">
                    <label for="stock_value_change" class="fw-bold" />
                    <field name="stock_value_change" class="w-auto" />
                    <!-- For the monetary widget. -->
                    <field name="currency_id" invisible="1" />
                </div>
                <div class="alert alert-info" role="status" invisible="not missing_figures">
                    <field name="missing_figures" />
                </div>
            </div>
            <button name="action_back" position="before">
                <button name="action_preview" type="object" string="Preview" class="btn-primary" data-hotkey="q" invisible="state != 'choose'" />
                <button name="action_apply" type="object" string="Apply" class="btn-primary" data-hotkey="q" invisible="state != 'done' or not line_ids" />
            </button>
            <button name="close" position="after">
                <button name="action_discard" type="object" string="Discard" data-hotkey="x" invisible="state != 'done'" />
            </button>
            <button name="close" position="attributes">
                <attribute name="invisible">state == 'done'</attribute>
            </button>
        </field>
    </record>

    <record id="action_run_forecast" model="ir.actions.act_window">
        <field name="name">Run Forecast</field>
        <field name="res_model">ddmrp.forecast.wizard</field>
        <field name="view_mode">form</field>
        <field name="target">new</field>
    </record>
</odoo>
