<?xml version="1.0" encoding="utf-8" ?>
<odoo noupdate="1">
    <!-- Due at the same time as ddmrp's ADU job. ddmrp's jobs wait for this one (models/runs/ir_cron.py). -->
    <record id="ir_cron_forecast" model="ir.cron">
        <field name="name">DDMRP Buffer forecast</field>
        <field name="model_id" ref="ddmrp.model_stock_buffer" />
        <field name="state">code</field>
        <field name="code">model._cron_forecast()</field>
        <field name="user_id" ref="base.user_root" />
        <field name="interval_number">1</field>
        <field name="interval_type">days</field>
        <field name="priority">2</field>
        <field
            name="nextcall"
            model="ir.cron"
            eval="obj(ref('ddmrp.ir_cron_ddmrp_adu_calculation_scheduler_action')).nextcall"
        />
        <field
            name="mutually_exclusive_cron_ids"
            eval="[Command.set([
                ref('ddmrp.ir_cron_ddmrp_adu_calculation_scheduler_action'),
                ref('ddmrp.ir_cron_ddmrp_calculation_scheduler_action'),
            ])]"
        />
    </record>

    <!-- Wizards and retries trigger it. The interval is for work that was interrupted. -->
    <record id="ir_cron_runs" model="ir.cron">
        <field name="name">DDMRP Forecast background runs</field>
        <field name="model_id" ref="model_ddmrp_forecast_run" />
        <field name="state">code</field>
        <field name="code">model._cron_work()</field>
        <field name="user_id" ref="base.user_root" />
        <field name="interval_number">1</field>
        <field name="interval_type">hours</field>
    </record>
</odoo>
