<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="rule_result_company" model="ir.rule">
        <field name="name">Forecast result: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_result" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_score_company" model="ir.rule">
        <field name="name">Accuracy of an issued forecast: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_score" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_month_company" model="ir.rule">
        <field name="name">Stock of a buffer in a month: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_month" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_figure_own" model="ir.rule">
        <field name="name">Demand and forecast of a period: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_figure" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_run_company" model="ir.rule">
        <field name="name">Forecast run: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_run" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_chunk_company" model="ir.rule">
        <field name="name">Part of a forecast run: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_chunk" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_wizard_own" model="ir.rule">
        <field name="name">Run Forecast: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_wizard" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_wizard_line_own" model="ir.rule">
        <field name="name">Forecast preview: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_wizard_line" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_calculator_own" model="ir.rule">
        <field name="name">Red zone calculator: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_calculator" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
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
    <record id="rule_comparison_own" model="ir.rule">
        <field name="name">Compare Methods: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_comparison" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_comparison_line_own" model="ir.rule">
        <field name="name">Compared method: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_comparison_line" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_policy_company" model="ir.rule">
        <field name="name">Buffer policy: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_policy" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_apply_own" model="ir.rule">
        <field name="name">Apply Changes: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_apply" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_start_own" model="ir.rule">
        <field name="name">Get Started: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_start" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_placement_own" model="ir.rule">
        <field name="name">Where to Put Buffers: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_placement" />
        <field name="domain_force">[("create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_placement_line_own" model="ir.rule">
        <field name="name">Advice on a buffer: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_placement_line" />
        <field name="domain_force">[("placement_id.create_uid", "=", user.id), ("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_stop_own" model="ir.rule">
        <field name="name">Stop Using the Forecast: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_stop" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_whatif_own" model="ir.rule">
        <field name="name">What If: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_whatif" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_whatif_line_own" model="ir.rule">
        <field name="name">What-if alternative: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_whatif_line" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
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
    <record id="rule_bulk_override_own" model="ir.rule">
        <field name="name">Override of many buffers: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_bulk_override" />
        <field name="domain_force">[("create_uid", "=", user.id)]</field>
    </record>
    <record id="rule_related_own" model="ir.rule">
        <field name="name">Suggested related buffers: own</field>
        <field name="model_id" ref="model_ddmrp_forecast_related" />
        <field name="domain_force">[("create_uid", "=", user.id), ("buffer_id.company_id", "in", company_ids)]</field>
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
    <record id="rule_decision_company" model="ir.rule">
        <field name="name">Decision on a forecast: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_decision" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
    <record id="rule_exception_company" model="ir.rule">
        <field name="name">Forecast exception: own companies</field>
        <field name="model_id" ref="model_ddmrp_forecast_exception" />
        <field name="domain_force">[("company_id", "in", company_ids)]</field>
    </record>
</odoo>
