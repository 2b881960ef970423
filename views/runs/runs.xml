<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="forecast_run_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.run</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview o_ddmrp_runs">
                <field name="create_date" string="Started" />
                <field name="name" />
                <field name="create_uid" string="By" widget="many2one_avatar_user" width="140px" />
                <field name="company_id" groups="base.group_multi_company" />
                <field name="buffer_count" />
                <field name="wizard_model" column_invisible="1" />
                <field name="applied_count" invisible="wizard_model" optional="show" />
                <field name="held_count" string="To Review" invisible="wizard_model" optional="show" />
                <field name="unchanged_count" invisible="wizard_model" optional="show" width="100px" />
                <field name="failed_count" decoration-danger="failed_count" />
                <field name="duration" />
                <field name="progress" widget="progressbar" />
                <field name="state" widget="badge" decoration-info="state == 'running'" decoration-success="state == 'done'" decoration-danger="state == 'failed'" />
            </list>
        </field>
    </record>

    <record id="forecast_run_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.run</field>
        <field name="arch" type="xml">
            <form>
                <header>
                    <button name="action_open_wizard" type="object" string="Open the Outcome" class="btn-primary" invisible="not wizard_model or state != 'done' or create_uid != uid" />
                    <button name="%(action_to_review)d" type="action" string="To Review" invisible="wizard_model" />
                    <button name="%(action_exceptions)d" type="action" string="Exceptions" invisible="wizard_model" />
                    <button name="action_retry" type="object" string="Retry Failed Buffers" groups="ddmrp.group_stock_buffer_maintainer" invisible="state == 'running' or not failed_count or (wizard_model and create_uid != uid)" />
                    <button name="action_cancel" type="object" string="Cancel Run" groups="ddmrp.group_stock_buffer_maintainer" invisible="state != 'running'" confirm="The buffers done so far keep their new values. The others stay as they are." confirm-title="Cancel this run?" confirm-label="Cancel Run" cancel-label="Keep Running" />
                    <field name="state" widget="statusbar" statusbar_visible="running,done" />
                </header>
                <div class="alert alert-warning mb-2" role="alert" invisible="not note">
                    <field name="note" />
                </div>
                <sheet>
                    <h1><field name="name" /></h1>
                    <group>
                        <group>
                            <field name="progress" widget="progressbar" />
                            <field name="buffer_count" />
                            <field name="done_count" invisible="done_count == buffer_count" />
                            <field name="applied_count" invisible="wizard_model" />
                            <field name="held_count" invisible="wizard_model" />
                            <field name="unchanged_count" invisible="wizard_model" />
                            <field name="failed_count" />
                        </group>
                        <group>
                            <field name="create_uid" string="By" widget="many2one_avatar_user" />
                            <field name="create_date" string="Started" />
                            <field name="date_done" invisible="not date_done" />
                            <field name="duration" />
                            <field name="retried_id" invisible="not retried_id" />
                            <field name="company_id" groups="base.group_multi_company" />
                        </group>
                    </group>
                    <widget name="ddmrp_poll" invisible="state != 'running'" />
                    <separator string="Failures" invisible="not failed_result_ids" />
                    <div>
                        <field name="failed_result_ids" invisible="not failed_result_ids">
                            <list>
                                <field name="buffer_id" widget="many2one" />
                                <field name="product_id" />
                                <field name="failure" />
                            </list>
                        </field>
                    </div>
                </sheet>
                <chatter />
            </form>
        </field>
    </record>

    <record id="action_runs" model="ir.actions.act_window">
        <field name="name">Runs</field>
        <field name="res_model">ddmrp.forecast.run</field>
        <field name="path">forecast-runs</field>
        <field name="view_mode">list,form</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">No runs yet</p>
            <p>The nightly forecast, and work that you leave to the background, show up here.</p>
        </field>
    </record>
</odoo>
