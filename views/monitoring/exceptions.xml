<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="forecast_exception_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.exception</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview" action="action_open_buffer" type="object" decoration-muted="state != 'open'">
                <header>
                    <button name="action_snooze_week" type="object" string="Snooze a Week" groups="ddmrp.group_stock_buffer_maintainer" />
                    <button name="action_snooze_quarter" type="object" string="Snooze 3 Months" groups="ddmrp.group_stock_buffer_maintainer" />
                    <button name="action_wake" type="object" string="Reopen" groups="ddmrp.group_stock_buffer_maintainer" />
                </header>
                <field name="product_id" width="160px" />
                <field name="warehouse_id" groups="stock.group_stock_multi_warehouses" optional="show" width="100px" />
                <field name="partner_id" optional="show" width="110px" />
                <field name="kind" widget="badge" width="160px" decoration-danger="kind in ('failed', 'stale')" decoration-warning="kind not in ('failed', 'stale')" />
                <field name="finding" width="250px" />
                <field name="advice" />
                <field name="excess_value" optional="show" width="90px" invisible="not excess_value" />
                <field name="usage_value" optional="hide" width="100px" />
                <field name="planner_id" widget="many2one_avatar_user" optional="hide" />
                <field name="create_date" string="Since" optional="hide" />
                <field name="snoozed_until" optional="hide" />
                <field name="company_id" groups="base.group_multi_company" optional="hide" />
                <field name="currency_id" column_invisible="1" />
                <button name="action_one_off" type="object" string="One-off" title="Keep no stock for another such order" icon="fa-ban" invisible="kind != 'unusual_order' or state == 'cleared'" groups="ddmrp.group_stock_buffer_maintainer" />
                <button name="action_will_recur" type="object" string="It Will Recur" title="Let the zones allow for another such order" icon="fa-repeat" invisible="kind != 'unusual_order' or state == 'cleared'" groups="ddmrp.group_stock_buffer_maintainer" />
                <button name="action_snooze_week" type="object" string="Snooze" title="Hide it for a week" icon="fa-bell-slash-o" invisible="state != 'open'" groups="ddmrp.group_stock_buffer_maintainer" />
                <button name="action_wake" type="object" string="Reopen" icon="fa-bell-o" invisible="state != 'snoozed'" groups="ddmrp.group_stock_buffer_maintainer" />
            </list>
        </field>
    </record>

    <record id="forecast_exception_view_kanban" model="ir.ui.view">
        <field name="model">ddmrp.forecast.exception</field>
        <field name="arch" type="xml">
            <kanban action="action_open_buffer" type="object">
                <field name="state" />
                <templates>
                    <t t-name="card">
                        <div class="d-flex flex-wrap justify-content-between gap-1">
                            <field name="product_id" class="fw-bold" />
                            <field name="kind" widget="badge" decoration-danger="kind in ('failed', 'stale')" decoration-warning="kind not in ('failed', 'stale')" />
                        </div>
                        <div class="d-flex flex-wrap column-gap-3 text-muted">
                            <field name="warehouse_id" groups="stock.group_stock_multi_warehouses" />
                            <field name="partner_id" />
                        </div>
                        <field name="finding" class="my-1" />
                        <field name="advice" class="text-muted" />
                        <div class="d-flex flex-wrap gap-2 mt-2" groups="ddmrp.group_stock_buffer_maintainer">
                            <button name="action_one_off" type="object" string="One-off" class="btn btn-secondary" invisible="kind != 'unusual_order' or state == 'cleared'" />
                            <button name="action_will_recur" type="object" string="It Will Recur" class="btn btn-secondary" invisible="kind != 'unusual_order' or state == 'cleared'" />
                            <button name="action_record_event" type="object" string="Record Event" class="btn btn-secondary" invisible="kind != 'peak' or state == 'cleared'" />
                            <button name="action_snooze_week" type="object" string="Snooze a Week" class="btn btn-secondary" invisible="state != 'open'" />
                            <button name="action_wake" type="object" string="Reopen" class="btn btn-secondary" invisible="state != 'snoozed'" />
                        </div>
                    </t>
                </templates>
            </kanban>
        </field>
    </record>

    <record id="forecast_exception_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.exception</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <field name="warehouse_id" />
                <field name="partner_id" operator="child_of" />
                <field name="kind" />
                <field name="planner_id" />
                <filter name="mine" string="Mine" domain="[('planner_id', '=', uid)]" />
                <separator />
                <filter name="excess" string="Excess" domain="[('excess_value', '>', 0)]" />
                <separator />
                <filter name="open" string="Open" domain="[('state', '=', 'open')]" />
                <filter name="snoozed" string="Snoozed" domain="[('state', '=', 'snoozed')]" />
                <filter name="cleared" string="Cleared" domain="[('state', '=', 'cleared')]" />
                <group>
                    <filter name="by_kind" string="Exception" context="{'group_by': 'kind'}" />
                    <filter name="by_warehouse" string="Warehouse" context="{'group_by': 'warehouse_id'}" />
                    <filter name="by_vendor" string="Vendor" context="{'group_by': 'partner_id'}" />
                    <filter name="by_planner" string="Planner" context="{'group_by': 'planner_id'}" />
                </group>
            </search>
        </field>
    </record>

    <record id="action_exceptions" model="ir.actions.act_window">
        <field name="name">Exceptions</field>
        <field name="res_model">ddmrp.forecast.exception</field>
        <field name="path">forecast-exceptions</field>
        <field name="view_mode">list,kanban</field>
        <field name="context">{'search_default_open': 1}</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">Nothing needs your attention</p>
            <p>Each run lists here the buffers whose forecast has a problem, and what to do about it.</p>
        </field>
    </record>
</odoo>
