<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <!-- Each wizard's form extends this one, as a primary view of its own model. -->
    <record id="background_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.background</field>
        <field name="arch" type="xml">
            <form>
                <!-- Saved from the selection that the wizard was opened on. -->
                <field name="buffer_ids" invisible="1" />
                <div name="choose" invisible="state != 'choose'" />
                <div name="running" invisible="state != 'running'">
                    <p>
                        This takes a while, so it runs in the background. You can close this
                        window, and find it again under Buffers &gt; Runs.
                    </p>
                    <field name="progress" widget="progressbar" />
                    <widget name="ddmrp_poll" />
                </div>
                <div class="alert alert-danger" role="alert" invisible="not run_note">
                    <field name="run_note" class="mb-0" />
                </div>
                <div class="alert alert-warning" role="alert" invisible="not failures">
                    <strong>These buffers failed, and stay as they are:</strong>
                    <field name="failures" class="mb-0" />
                </div>
                <div name="done" invisible="state != 'done'" />
                <footer>
                    <button name="action_back" type="object" string="Back" invisible="state != 'done'" />
                    <button name="action_back" type="object" string="Stop" invisible="state != 'running'" />
                    <button name="close" string="Close" special="cancel" data-hotkey="x" />
                </footer>
            </form>
        </field>
    </record>
</odoo>
