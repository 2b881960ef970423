<?xml version="1.0" encoding="utf-8" ?>
<odoo noupdate="1">
    <record id="adu_method_auto" model="product.adu.calculation.method">
        <field name="name">Forecast (automatic)</field>
        <field name="method">future</field>
        <field name="source_future">forecast</field>
        <field name="forecast_method">auto</field>
    </record>
    <record id="adu_method_thorough" model="product.adu.calculation.method">
        <field name="name">Forecast (thorough, slow)</field>
        <field name="method">future</field>
        <field name="source_future">forecast</field>
        <field name="forecast_method">thorough</field>
    </record>
    <record id="adu_method_blended" model="product.adu.calculation.method">
        <field name="name">Half forecast, half past 90 days</field>
        <field name="method">blended</field>
        <field name="source_past">actual</field>
        <field name="horizon_past">90</field>
        <field name="source_future">forecast</field>
        <field name="forecast_method">auto</field>
    </record>
    <record id="adu_method_seasonal" model="product.adu.calculation.method">
        <field name="name">Forecast (seasonal demand)</field>
        <field name="method">future</field>
        <field name="source_future">forecast</field>
        <field name="forecast_method">holt_winters_multiplicative</field>
    </record>
    <record id="adu_method_sparse" model="product.adu.calculation.method">
        <field name="name">Forecast (sparse demand)</field>
        <field name="method">future</field>
        <field name="source_future">forecast</field>
        <field name="forecast_method">tsb</field>
    </record>
</odoo>
