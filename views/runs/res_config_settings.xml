<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="res_config_settings_view_form_jobs" model="ir.ui.view">
        <field name="model">res.config.settings</field>
        <field name="inherit_id" ref="res_config_settings_view_form" />
        <field name="arch" type="xml">
            <block id="ddmrp_forecast" position="inside">
                <setting
                    invisible="not ddmrp_has_queue_job"
                    help="Share background runs among all the workers and servers of this database"
                >
                    <field name="ddmrp_use_queue_job" />
                </setting>
            </block>
        </field>
    </record>
</odoo>
