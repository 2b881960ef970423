<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_driver_company" model="ir.rule">
        <field name="name">Demand driver: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_driver" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_driver_value_company" model="ir.rule">
        <field name="name">Value of a demand driver: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_driver_value" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_demand_history_company" model="ir.rule">
        <field name="name">Imported demand: own companies</field>
        <field name="model_id" ref="model_ddmrp_demand_history" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_demand_import_company" model="ir.rule">
        <field name="name">Import of demand: own companies</field>
        <field name="model_id" ref="model_ddmrp_demand_import" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_demand_season_company" model="ir.rule">
        <field name="name">Seasonal profile: own companies</field>
        <field name="model_id" ref="model_ddmrp_demand_season" />
        <field name="domain_force">[("company_id", "in", company_ids + [False])]</field>
    </record>
    <record id="rule_demand_season_share_company" model="ir.rule">
        <field name="name">Share of a seasonal profile: own companies</field>
        <field name="model_id" ref="model_ddmrp_demand_season_share" />
        <field name="domain_force">[("season_id.company_id", "in", company_ids + [False])]</field>
    </record>
    <record id="rule_demand_wizard_own" model="ir.rule">
        <field name="name">Import History: own</field>
        <field name="model_id" ref="model_ddmrp_demand_wizard" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_demand_wizard_item_own" model="ir.rule">
        <field name="name">Item of a demand file: own</field>
        <field name="model_id" ref="model_ddmrp_demand_wizard_item" />
        <field name="domain_force">[("wizard_id.create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_demand_wizard_option_own" model="ir.rule">
        <field name="name">Sheet or column of a demand file: own</field>
        <field name="model_id" ref="model_ddmrp_demand_wizard_option" />
        <field name="domain_force">[("wizard_id.create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_correction_company" model="ir.rule">
        <field name="name">Correction of past demand: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_correction" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_override_company" model="ir.rule">
        <field name="name">Forecast override: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_override" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_review_own" model="ir.rule">
        <field name="name">Demand history: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_review" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_review_period_own" model="ir.rule">
        <field name="name">Period of demand history: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_review_period" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_event_company" model="ir.rule">
        <field name="name">Event: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_event" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_history_move_own" model="ir.rule">
        <field name="name">Move behind a period: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_move" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
</odoo>
