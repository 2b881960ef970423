<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="get_started_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.start</field>
        <field name="arch" type="xml">
            <form create="0" delete="0" duplicate="0">
                <header>
                    <button name="action_check" type="object" string="Check the Data" class="btn-primary" invisible="step != 'pick'" />
                    <button name="action_replay" type="object" string="See the Replay" class="btn-primary" invisible="step != 'check' or state != 'done'" />
                    <button name="action_check" type="object" string="Check Again" invisible="step != 'check' or state == 'running'" />
                    <button name="action_switch" type="object" string="Switch Over" class="btn-primary" invisible="step != 'replay'" confirm="The buffers get their ADU from the forecast, and new zones, now. No order is placed by this step, but the next ones follow the new zones." confirm-label="Switch Over" />
                    <button name="action_back" type="object" string="Back" invisible="step not in ('check', 'replay')" />
                    <button name="action_open_buffers" type="object" string="See the Buffers" class="btn-primary" invisible="step != 'switched'" />
                    <button name="action_stop" type="object" string="Stop Using the Forecast" invisible="step != 'switched' or not switched_count" />
                    <field name="step" widget="statusbar" />
                </header>
                <sheet>
                    <div name="pick" invisible="step != 'pick'">
                        <h2>Which buffers should use the forecast?</h2>
                        <p class="text-muted">
                            All that do not use it yet are picked. Narrow them down to start small.
                            Their ADU and zones stay as they are until you switch over.
                        </p>
                        <group>
                            <field name="company_id" readonly="1" groups="base.group_multi_company" options="{'no_open': True}" />
                            <field name="warehouse_ids" widget="many2many_tags" placeholder="All" domain="[('company_id', '=', company_id)]" options="{'no_create': True}" />
                            <field name="category_ids" widget="many2many_tags" placeholder="All" options="{'no_create': True}" />
                            <field name="abc_classes" placeholder="All" />
                            <field name="picked_ids" widget="many2many_tags" placeholder="All" domain="[('company_id', '=', company_id), ('forecast_enabled', '=', False)]" options="{'no_create': True}" />
                            <field name="match_count" class="fw-bold" />
                        </group>
                        <p class="text-muted" invisible="not abc_classes">Buffers that have no class yet are counted until the check gives them one.</p>
                        <div class="alert alert-info" role="status" invisible="match_count">No buffer matches, or all that do already use the forecast.</div>
                    </div>
                    <div name="running" invisible="state != 'running'">
                        <h2>Checking the data</h2>
                        <p class="text-muted">This runs in the background. You can leave, and come back through Get Started.</p>
                        <field name="progress" widget="progressbar" />
                        <widget name="ddmrp_poll" />
                    </div>
                    <div class="alert alert-danger" role="alert" invisible="step != 'check' or not run_note">
                        <field name="run_note" class="mb-0" />
                    </div>
                    <div name="check" invisible="step != 'check' or state != 'done'">
                        <h2>Is the data good enough?</h2>
                        <div class="alert alert-warning" role="alert" invisible="not failures">
                            <strong>These buffers could not be checked:</strong>
                            <field name="failures" />
                        </div>
                        <table class="table">
                            <tr>
                                <th>Finding</th>
                                <th class="text-end">Buffers</th>
                                <th colspan="2" />
                            </tr>
                            <tr>
                                <td>
                                    <i class="fa fa-fw fa-check text-success" title="Fine" invisible="no_demand" />
                                    <i class="fa fa-fw fa-exclamation-triangle text-warning" title="To look at" invisible="not no_demand" />
                                    <label for="no_demand" string="No demand" />
                                </td>
                                <td class="text-end"><field name="no_demand" /></td>
                                <td class="w-50"><div invisible="not no_demand">The forecast would be zero. Import their history, or leave them out.</div></td>
                                <td><button name="action_open_finding" type="object" string="Show" context="{'check': 'no_demand'}" class="btn-link py-0" icon="oi-arrow-right" invisible="not no_demand" /></td>
                            </tr>
                            <tr>
                                <td>
                                    <i class="fa fa-fw fa-check text-success" title="Fine" invisible="short_history" />
                                    <i class="fa fa-fw fa-exclamation-triangle text-warning" title="To look at" invisible="not short_history" />
                                    <label for="short_history" string="Too little history" />
                                </td>
                                <td class="text-end"><field name="short_history" /></td>
                                <td class="w-50"><div invisible="not short_history">Under six months of demand. Import older history, or borrow it from a similar buffer.</div></td>
                                <td><button name="action_open_finding" type="object" string="Show" context="{'check': 'short_history'}" class="btn-link py-0" icon="oi-arrow-right" invisible="not short_history" /></td>
                            </tr>
                            <tr>
                                <td>
                                    <i class="fa fa-fw fa-check text-success" title="Fine" invisible="no_figures" />
                                    <i class="fa fa-fw fa-exclamation-triangle text-warning" title="To look at" invisible="not no_figures" />
                                    <label for="no_figures" string="No cost or price" />
                                </td>
                                <td class="text-end"><field name="no_figures" /></td>
                                <td class="w-50"><div invisible="not no_figures">Give the product a cost and a higher price, or type them in the list. Until then, a red zone sized on cost stays classic.</div></td>
                                <td><button name="action_open_finding" type="object" string="Show" context="{'check': 'no_figures'}" class="btn-link py-0" icon="oi-arrow-right" invisible="not no_figures" /></td>
                            </tr>
                            <tr>
                                <td>
                                    <i class="fa fa-fw fa-check text-success" title="Fine" invisible="no_lead_time" />
                                    <i class="fa fa-fw fa-exclamation-triangle text-warning" title="To look at" invisible="not no_lead_time" />
                                    <label for="no_lead_time" string="No lead time" />
                                </td>
                                <td class="text-end"><field name="no_lead_time" /></td>
                                <td class="w-50"><div invisible="not no_lead_time">Zones need one. Set it on the vendor's price, the bill of materials or the buffer.</div></td>
                                <td><button name="action_open_finding" type="object" string="Show" context="{'check': 'no_lead_time'}" class="btn-link py-0" icon="oi-arrow-right" invisible="not no_lead_time" /></td>
                            </tr>
                        </table>
                        <div class="d-flex flex-wrap align-items-center gap-3 mb-3" invisible="not no_demand and not short_history">
                            <button name="%(action_import_history)d" type="action" string="Import History" class="btn-secondary" />
                            <div>
                                <field name="skip_unproven" />
                                <label for="skip_unproven" />
                            </div>
                        </div>
                        <h2>What does an order line cost you?</h2>
                        <p class="text-muted">We suggest the price of a quarter of an hour's work, or more if your past purchases imply it.</p>
                        <group>
                            <field name="order_cost" class="w-25" />
                        </group>
                    </div>
                    <div name="replay" invisible="step != 'replay'">
                        <h2>What would the forecast have done?</h2>
                        <div class="alert alert-warning" role="alert" invisible="not replay_warning">
                            <field name="replay_warning" class="mb-0" />
                        </div>
                        <div class="alert alert-info" role="status" invisible="not replay_summary">
                            <field name="replay_summary" class="mb-0" />
                        </div>
                        <p invisible="replay_summary">The replay has no outcome yet. Open it to follow it.</p>
                        <field name="replay_sample" class="d-block text-muted" invisible="not replay_sample" />
                        <button name="action_open_replay" type="object" string="Open the Replay" class="btn-secondary mb-3" />
                        <group>
                            <field name="red_zone_method" widget="radio" />
                            <field name="fewer_orders" invisible="red_zone_method == 'classic'" />
                        </group>
                    </div>
                    <div name="switched" invisible="step != 'switched'">
                        <h2 invisible="switched_count != ready_count">These buffers now use the forecast</h2>
                        <div invisible="switched_count == ready_count">
                            <h2>Not all of these buffers use the forecast</h2>
                            <p>If you did not stop it, Buffers &gt; Runs shows how far the switch has come, and any failures.</p>
                        </div>
                        <p class="text-muted">
                            The forecast is renewed by itself, and the overview shows what needs attention.
                            To go back later, tick buffers in any list and choose Actions &gt; Stop Using the Forecast.
                        </p>
                    </div>
                    <group invisible="state != 'done'">
                        <field name="buffer_count" string="Buffers Checked" invisible="step != 'check'" />
                        <field name="ready_count" class="fw-bold" />
                        <field name="switched_count" class="fw-bold" invisible="step != 'switched'" />
                    </group>
                </sheet>
            </form>
        </field>
    </record>

    <record id="what_if_view_form_sample" model="ir.ui.view">
        <field name="model">ddmrp.forecast.whatif</field>
        <field name="inherit_id" ref="what_if_view_form" />
        <field name="arch" type="xml">
            <div name="choose" position="before">
                <field name="sample_of" invisible="1" />
                <p invisible="not sample_of">
                    <field name="sample_note" class="d-block fw-bold" invisible="not sample_note" />
                    <span invisible="state != 'done'">Close this window to go on with Get Started.</span>
                </p>
            </div>
            <form position="attributes">
                <attribute name="disable_autofocus">1</attribute>
            </form>
            <button name="action_adopt" position="attributes">
                <attribute name="column_invisible">parent.sample_of</attribute>
            </button>
        </field>
    </record>

    <record id="stock_buffer_view_data_check" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="priority">93</field>
        <field name="arch" type="xml">
            <list editable="bottom" multi_edit="1" open_form_view="1">
                <field name="product_id" readonly="1" widget="many2one" />
                <field name="warehouse_id" readonly="1" groups="stock.group_stock_multi_warehouses" optional="show" />
                <field name="adu" />
                <field name="dlt" string="Lead Time" />
                <field name="sizing_cost" />
                <field name="sizing_price" />
                <field name="cost_override" />
                <field name="price_override" />
            </list>
        </field>
    </record>

    <record id="action_get_started" model="ir.actions.server">
        <field name="name">Get Started</field>
        <field name="model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_view_types">list</field>
        <field name="group_ids" eval="[Command.link(ref('ddmrp.group_stock_buffer_maintainer'))]" />
        <field name="state">code</field>
        <field name="code">action = env["ddmrp.forecast.start"]._open(records)</field>
    </record>
</odoo>
