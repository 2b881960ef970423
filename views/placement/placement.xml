<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="placement_line_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.placement.line</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview o_ddmrp_no_filler" editable="bottom" multi_edit="1" create="0" delete="0" decoration-danger="failure">
                <field name="ticked" widget="boolean_toggle" width="55px" invisible="buffer_id" />
                <field name="product_id" readonly="1" width="170px" />
                <field name="location_id" readonly="1" groups="stock.group_stock_multi_warehouses" optional="show" width="90px" />
                <field name="today" readonly="1" width="115px" />
                <field name="advice" readonly="1" widget="badge" width="135px" decoration-success="advice == 'buffer'" decoration-warning="advice in ('remove', 'to_order')" />
                <field name="cost_now" readonly="1" optional="hide" />
                <field name="buffer_cost" readonly="1" optional="hide" />
                <field name="saving" readonly="1" width="90px" invisible="not saving" />
                <field name="stock_change" readonly="1" width="95px" invisible="not stock_change" />
                <field name="reason" />
                <field name="buffer_id" readonly="1" widget="many2one" optional="show" width="80px" />
                <field name="currency_id" column_invisible="1" />
            </list>
        </field>
    </record>

    <record id="placement_line_view_kanban" model="ir.ui.view">
        <field name="model">ddmrp.forecast.placement.line</field>
        <field name="arch" type="xml">
            <kanban create="0" delete="0" can_open="0">
                <field name="currency_id" />
                <templates>
                    <t t-name="card">
                        <div class="d-flex justify-content-between align-items-start gap-2">
                            <field name="product_id" class="fw-bold" />
                            <field name="advice" widget="badge" class="flex-shrink-0" decoration-success="advice == 'buffer'" decoration-warning="advice in ('remove', 'to_order')" />
                        </div>
                        <field name="location_id" class="text-muted" groups="stock.group_stock_multi_warehouses" />
                        <div invisible="not saving">Saving a year: <field name="saving" widget="monetary" /></div>
                        <field name="reason" class="my-1" invisible="failure" />
                        <field name="reason" class="my-1 text-danger" invisible="not failure" />
                        <div class="d-flex gap-2" invisible="buffer_id">
                            <field name="ticked" widget="boolean_toggle" />
                            <span>Give this product a buffer.</span>
                        </div>
                    </t>
                </templates>
            </kanban>
        </field>
    </record>

    <record id="placement_line_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.placement.line</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <filter name="ticked" string="Ticked" domain="[('ticked', '=', True)]" />
                <filter name="failed" string="Failed" domain="[('failure', '!=', False)]" />
                <group>
                    <filter name="by_advice" string="Advice" context="{'group_by': 'advice'}" />
                    <filter name="by_today" string="Today" context="{'group_by': 'today'}" />
                    <filter name="by_warehouse" string="Warehouse" context="{'group_by': 'warehouse_id'}" />
                </group>
            </search>
        </field>
    </record>

    <record id="placement_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.placement</field>
        <field name="arch" type="xml">
            <form create="0" delete="0" duplicate="0">
                <header>
                    <button name="action_advise" type="object" string="See the Advice" class="btn-primary" invisible="step != 'pick'" />
                    <button name="action_create" type="object" string="Create the Ticked Buffers" class="btn-primary" invisible="step != 'advice' or state != 'done'" confirm="The buffers are created and sized now, and their reordering rules are archived. A buffer orders by itself if its rule did. This step places no order, and you can go back." confirm-label="Create Buffers" />
                    <button name="action_open_buffers" type="object" string="See the Buffers" class="btn-primary" invisible="step != 'created' or state == 'running'" />
                    <button name="%(action_plan)d" type="action" string="Purchase Plan" invisible="step != 'created' or state == 'running'" />
                    <button name="action_back" type="object" string="Back" invisible="step != 'advice'" />
                    <button name="action_undo" type="object" string="Go Back to the Rules" invisible="step != 'created' or state == 'running'" confirm="The new buffers are archived, and their reordering rules and routes come back." confirm-label="Go Back" />
                    <field name="step" widget="statusbar" />
                </header>
                <sheet>
                    <div name="pick" invisible="step != 'pick'">
                        <h2>Which products deserve a buffer?</h2>
                        <p class="text-muted">
                            Each stocked product's last year is replayed with a buffer, and as it is
                            supplied today. Nothing changes until you create the buffers.
                        </p>
                        <group>
                            <field name="company_id" readonly="1" groups="base.group_multi_company" options="{'no_open': True}" />
                            <field name="warehouse_ids" widget="many2many_tags" placeholder="All" domain="[('company_id', '=', company_id)]" options="{'no_create': True}" />
                            <field name="category_ids" widget="many2many_tags" placeholder="All" options="{'no_create': True}" />
                            <field name="wait_days" />
                            <field name="order_cost" />
                        </group>
                        <p class="text-muted">For an order line, we suggest the price of a quarter of an hour's work, or more if your past purchases imply it.</p>
                        <p class="text-muted">Is your past demand in another system?
                            <button name="%(action_import_history)d" type="action" string="Import History" class="btn-link p-0 align-baseline" />
                        </p>
                    </div>
                    <div name="running" invisible="state != 'running'">
                        <h2 invisible="step != 'advice'">Replaying the products</h2>
                        <h2 invisible="step != 'created'">Creating the buffers</h2>
                        <p class="text-muted">This runs in the background. You can leave, and come back through Get Started.</p>
                        <field name="progress" widget="progressbar" />
                        <widget name="ddmrp_poll" />
                    </div>
                    <div class="alert alert-danger" role="alert" invisible="not run_note">
                        <field name="run_note" class="mb-0" />
                    </div>
                    <div name="done" invisible="step == 'pick' or state != 'done'">
                        <div class="alert alert-info" role="status">
                            <field name="summary" class="mb-0" />
                        </div>
                        <field name="caveat" class="text-warning" invisible="not caveat" />
                        <button name="action_open_lines" type="object" string="Search, Group and Tick Many" icon="fa-search" class="btn-link px-0" invisible="step != 'advice'" />
                        <field name="line_ids" mode="list,kanban" readonly="step != 'advice'" />
                        <p class="text-muted small">
                            Costs are holding, shortages and orders. A unit that would have come later
                            than customers wait costs its margin. One year is a small sample, so trust
                            the total more than a single line.
                        </p>
                    </div>
                </sheet>
            </form>
        </field>
    </record>

    <record id="action_placement" model="ir.actions.server">
        <field name="name">Where to Put Buffers</field>
        <field name="model_id" ref="ddmrp.model_stock_buffer" />
        <field name="group_ids" eval="[Command.link(ref('ddmrp.group_stock_buffer_maintainer'))]" />
        <field name="state">code</field>
        <field name="code">action = env["ddmrp.forecast.placement"]._open()</field>
    </record>

    <record id="stock_buffer_view_form_takeover" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="stock_buffer_view_form" />
        <field name="arch" type="xml">
            <field name="auto_procure" position="before">
                <field name="replaced_rule_ids" widget="many2many_tags" invisible="not replaced_rule_ids" />
                <field name="replaced_route_ids" widget="many2many_tags" invisible="not replaced_route_ids" />
                <field name="receiving_location_id" options="{'no_create': True}" invisible="not receiving_location_id and not replaced_rule_ids" groups="stock.group_stock_multi_locations" />
                <field name="own_route_id" options="{'no_create': True}" invisible="not own_route_id and not replaced_rule_ids" />
                <field name="own_offer_id" options="{'no_create': True}" invisible="not own_offer_id and not (replaced_rule_ids and item_type == 'purchased')" />
                <field name="own_bom_id" options="{'no_create': True}" invisible="not own_bom_id and not (replaced_rule_ids and item_type == 'manufactured')" />
                <field name="stocked_component_ids" widget="many2many_tags" options="{'no_create': True}" invisible="item_type != 'manufactured'" />
            </field>
        </field>
    </record>

    <record id="get_started_view_form_placement" model="ir.ui.view">
        <field name="model">ddmrp.forecast.start</field>
        <field name="inherit_id" ref="get_started_view_form" />
        <field name="arch" type="xml">
            <xpath expr="//field[@name='match_count']/../.." position="inside">
                <p class="text-muted">Do you have products without a buffer?
                    <button name="%(action_placement)d" type="action" string="Where to Put Buffers" class="btn-link p-0 align-baseline" />
                </p>
            </xpath>
        </field>
    </record>

    <record id="stop_forecast_view_form_rules" model="ir.ui.view">
        <field name="model">ddmrp.forecast.stop</field>
        <field name="inherit_id" ref="stop_forecast_view_form" />
        <field name="arch" type="xml">
            <xpath expr="//div[@name='choose']//field[@name='buffer_count']" position="after">
                <field name="restore_rules" invisible="not has_rules" />
            </xpath>
            <div name="choose" position="inside">
                <div class="alert alert-warning" role="status" invisible="not restore_rules or not has_rules">
                    The buffers that took over from reordering rules or routes will be archived, and those come back. Untick “Go Back to the Rules” to keep the buffers.
                </div>
            </div>
            <div name="done" position="inside">
                <p invisible="not restore_rules or not has_rules">Those that had taken over are archived, and their reordering rules and routes are back.</p>
            </div>
        </field>
    </record>
</odoo>
