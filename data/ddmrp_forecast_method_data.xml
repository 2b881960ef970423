<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <function model="ddmrp.forecast.method" name="_sync_with_engine" />
</odoo>
