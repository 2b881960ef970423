<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="review_period_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.review.period</field>
        <field name="arch" type="xml">
            <form>
                <group>
                    <field name="date_from" readonly="1" options="{'numeric': True}" />
                    <field name="date_to" readonly="1" options="{'numeric': True}" />
                    <field name="recorded" readonly="1" />
                    <field name="action" widget="radio" />
                    <field name="quantity" invisible="action != 'retype'" />
                    <field name="comment" string="Why" placeholder="e.g. Stocked a new shop" />
                </group>
                <footer>
                    <button name="action_save" type="object" string="Save the Correction" class="btn-primary" data-hotkey="q" />
                    <button string="Discard" special="cancel" data-hotkey="x" />
                </footer>
            </form>
        </field>
    </record>

    <record id="review_history_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.review</field>
        <field name="arch" type="xml">
            <form create="0" edit="0" duplicate="0">
                <sheet>
                    <h1><field name="product_id" options="{'no_open': True}" /></h1>
                    <group>
                        <group>
                            <field name="adu" />
                            <field name="red_zone_qty" />
                            <field name="history_lender_id" string="Partly Borrowed From" context="{'ddmrp_show_product': True}" invisible="not history_lender_id" />
                        </group>
                        <p class="text-muted">
                            Corrections change what the forecast is made from, never your stock
                            moves. Your decisions hold in every later run, until you undo them.
                        </p>
                    </group>
                    <div class="alert alert-warning" role="status" invisible="not note">
                        <strong>About your corrections:</strong>
                        <field name="note" class="mb-0 ms-1 w-auto" />
                    </div>
                    <div class="alert alert-info" role="status" invisible="period_ids">
                        This buffer has had no demand yet. You can import a history under Buffers,
                        or let it borrow another buffer's in its settings.
                    </div>
                    <div>
                        <field name="chart" widget="ddmrp_forecast_chart" invisible="not period_ids" />
                    </div>
                    <separator string="Periods, the Flagged and Corrected First" invisible="not period_ids" />
                    <div>
                        <field name="period_ids" invisible="not period_ids">
                            <list class="o_ddmrp_preview o_ddmrp_periods" no_open="1" limit="60" create="0" delete="0">
                                <field name="date_from" options="{'numeric': True}" width="85px" />
                                <field name="date_to" options="{'numeric': True}" width="85px" />
                                <field name="recorded" width="80px" />
                                <field name="correction" width="80px" decoration-muted="not correction" />
                                <field name="used" width="80px" decoration-bf="correction" />
                                <field name="reason" widget="badge" width="185px" decoration-warning="reason in ('outlier', 'temporary_change', 'late_booking')" />
                                <field name="comment" width="110px" />
                                <field name="decision_ids" column_invisible="1" />
                                <button name="action_accept" type="object" string="Use Usual Level" title="The forecast uses the usual level for this period. The red zone still allows for such a surprise." class="btn-secondary" invisible="reason not in ('outlier', 'temporary_change')" groups="ddmrp.group_stock_buffer_maintainer" />
                                <button name="action_reject" type="object" string="Keep as Recorded" title="It is real demand. The forecast uses it as recorded, and stops flagging it." class="btn-secondary" invisible="reason not in ('outlier', 'temporary_change', 'late_booking')" groups="ddmrp.group_stock_buffer_maintainer" />
                                <button name="action_record_event" type="object" string="Record Promotion" title="It was a promotion. The forecast learns its effect, and expects it only for the promotions that you plan." class="btn-secondary" invisible="reason not in ('outlier', 'temporary_change')" groups="ddmrp.group_stock_buffer_maintainer" />
                                <button name="action_undo" type="object" string="Undo Decision" title="Remove your decisions about this period" icon="fa-undo" invisible="not decision_ids" groups="ddmrp.group_stock_buffer_maintainer" />
                                <button name="action_view_moves" type="object" string="Moves" title="The moves behind this period, and those left out" icon="fa-list" />
                                <button name="action_edit" type="object" string="Edit" icon="fa-pencil" groups="ddmrp.group_stock_buffer_maintainer" />
                            </list>
                        </field>
                    </div>
                </sheet>
            </form>
        </field>
    </record>
</odoo>
