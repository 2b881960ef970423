<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="action_decisions" model="ir.actions.act_window">
        <field name="name">Decisions</field>
        <field name="res_model">ddmrp.forecast.decision</field>
        <field name="path">forecast-decisions</field>
        <field name="view_mode">list</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">No decisions yet</p>
            <p>Each time someone puts new zones in use, keeps the old ones or goes back to them, it is noted here.</p>
        </field>
    </record>

    <record id="forecast_result_view_review" model="ir.ui.view">
        <field name="model">ddmrp.forecast.result</field>
        <field name="priority">30</field>
        <field name="arch" type="xml">
            <list default_order="at_stake desc" class="o_ddmrp_preview">
                <header>
                    <button name="action_accept" type="object" string="Use New Zones" class="btn-primary" groups="ddmrp.group_stock_buffer_maintainer" />
                    <button name="action_reject" type="object" string="Keep Old Zones" groups="ddmrp.group_stock_buffer_maintainer" />
                    <button name="%(action_decisions)d" type="action" string="Past Decisions" display="always" />
                </header>
                <field name="product_id" width="180px" />
                <field name="buffer_id" optional="hide" />
                <field name="old_adu" string="Old ADU" class="text-muted" width="62px" />
                <field name="new_adu" class="fw-bold" width="62px" />
                <field name="old_red_zone_qty" string="Old Red" class="text-muted" width="76px" />
                <field name="new_red_zone_qty" class="fw-bold" width="76px" />
                <field name="old_top_of_yellow" string="Old TOY" class="text-muted" width="76px" optional="hide" />
                <field name="top_of_yellow" string="New TOY" class="fw-bold" width="76px" optional="hide" />
                <field name="old_top_of_green" string="Old TOG" class="text-muted" width="76px" optional="show" />
                <field name="top_of_green" string="New TOG" class="fw-bold" width="76px" optional="show" />
                <field name="stock_value_change" sum="Total" width="90px" />
                <field name="at_stake" sum="Total" width="90px" />
                <field name="change_reason" />
                <field name="date" optional="hide" />
                <field name="company_id" groups="base.group_multi_company" optional="hide" />
                <field name="currency_id" column_invisible="1" />
                <button name="action_accept" type="object" string="Use New" title="The buffer gets the new ADU and zones now. No order is placed." icon="fa-check" width="110px" groups="ddmrp.group_stock_buffer_maintainer" />
                <button name="action_reject" type="object" string="Keep Old" title="The buffer keeps its ADU and zones. A result like this one is not offered again for 30 days." icon="fa-times" width="90px" groups="ddmrp.group_stock_buffer_maintainer" />
            </list>
        </field>
    </record>

    <record id="forecast_result_view_review_kanban" model="ir.ui.view">
        <field name="model">ddmrp.forecast.result</field>
        <field name="arch" type="xml">
            <kanban default_order="at_stake desc">
                <field name="currency_id" />
                <templates>
                    <t t-name="card">
                        <field name="product_id" class="fw-bold" />
                        <div class="row g-0 my-1">
                            <span class="col-6">ADU</span>
                            <span class="col-6">
                                <field name="old_adu" class="text-muted" />
                                <i class="fa fa-long-arrow-right mx-2" title="becomes" />
                                <field name="new_adu" class="fw-bold" />
                            </span>
                            <span class="col-6">Red Zone</span>
                            <span class="col-6">
                                <field name="old_red_zone_qty" class="text-muted" />
                                <i class="fa fa-long-arrow-right mx-2" title="becomes" />
                                <field name="new_red_zone_qty" class="fw-bold" />
                            </span>
                            <span class="col-6">Stock Value Change</span>
                            <field name="stock_value_change" widget="monetary" class="col-6" />
                        </div>
                        <field name="change_reason" class="text-muted" />
                        <div class="d-flex gap-2 mt-2" groups="ddmrp.group_stock_buffer_maintainer">
                            <button name="action_accept" type="object" string="Use New" class="btn btn-primary" />
                            <button name="action_reject" type="object" string="Keep Old" class="btn btn-secondary" />
                        </div>
                    </t>
                </templates>
            </kanban>
        </field>
    </record>

    <record id="action_to_review" model="ir.actions.act_window">
        <field name="name">To Review</field>
        <field name="res_model">ddmrp.forecast.result</field>
        <field name="path">forecast-review</field>
        <field name="view_mode">list,kanban,form</field>
        <field name="view_id" ref="forecast_result_view_review" />
        <field name="domain">[("state", "=", "held"), ("buffer_id.active", "=", True)]</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">Nothing to review</p>
            <p>
                Results wait here when a policy says so, those with the most money at stake first.
                Choose that under Policies, on the Approval tab.
            </p>
        </field>
    </record>

    <record id="forecast_decision_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.decision</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview" action="action_open_result" type="object">
                <field name="create_date" string="When" />
                <field name="create_uid" string="Who" widget="many2one_avatar_user" />
                <field name="action" widget="badge" decoration-success="action in ('applied', 'accepted')" decoration-warning="action in ('rejected', 'reverted')" />
                <field name="product_id" />
                <field name="buffer_id" optional="hide" />
                <field name="old_adu" class="text-muted" />
                <field name="new_adu" />
                <field name="old_red" class="text-muted" />
                <field name="new_red" />
                <field name="old_top_of_yellow" class="text-muted" optional="hide" />
                <field name="new_top_of_yellow" optional="hide" />
                <field name="old_top_of_green" class="text-muted" optional="hide" />
                <field name="new_top_of_green" optional="hide" />
            </list>
        </field>
    </record>

    <record id="forecast_decision_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.decision</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <field name="buffer_id" />
                <field name="create_uid" string="Who" />
                <filter name="mine" string="Mine" domain="[('create_uid', '=', uid)]" />
                <filter name="when" string="When" date="create_date" />
                <group>
                    <filter name="by_user" string="Who" context="{'group_by': 'create_uid'}" />
                    <filter name="by_action" string="Decision" context="{'group_by': 'action'}" />
                </group>
            </search>
        </field>
    </record>
</odoo>
