<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="import_history_view_form" model="ir.ui.view">
        <field name="model">ddmrp.demand.wizard</field>
        <field name="arch" type="xml">
            <form>
                <field name="company_id" invisible="1" />
                <div invisible="state != 'upload'">
                    <p class="text-muted">
                        Upload past demand as CSV, XLSX, XLS or ODS. Most tables and
                        exports of other programs work as they are, and you will see what was understood before
                        anything is saved.
                    </p>
                    <group>
                        <field name="filename" invisible="1" />
                        <field name="file" filename="filename" required="state == 'upload'" />
                    </group>
                    <a href="/ddmrp_forecast/static/demand_history_template.csv" download="demand_history_template.csv">
                        <i class="fa fa-download me-1" title="Download" />Download a template
                    </a>
                </div>
                <div invisible="state != 'preview'">
                    <field name="summary" />
                    <div class="d-flex mb-2" invisible="not has_questions">
                        <field name="confirmed" class="mb-0" />
                        <label for="confirmed" class="fw-bold" />
                    </div>
                    <div class="d-flex mb-2" invisible="not has_subtotals">
                        <field name="keep_subtotals" class="mb-0" />
                        <label for="keep_subtotals" class="fw-bold" />
                    </div>
                    <div class="d-flex mb-2" invisible="not leaves_out">
                        <field name="leave_out" class="mb-0" />
                        <label for="leave_out" class="fw-bold" />
                    </div>
                    <div invisible="not kind_ids">
                        <separator string="Which Rows Count" />
                        <p class="text-muted my-2">Click a row to change how it counts.</p>
                        <field name="kind_ids">
                            <list editable="bottom" create="0" delete="0" limit="10" class="o_ddmrp_no_filler" decoration-muted="effect == 'none'">
                                <field name="kind_label" />
                                <field name="effect" required="1" />
                                <field name="row_count" readonly="1" />
                                <field name="quantity" readonly="1" />
                            </list>
                        </field>
                    </div>
                    <group>
                        <group string="How the File Is Read">
                            <field name="sheet_id" options="{'no_create': True, 'no_open': True}" invisible="not has_sheets" />
                            <field name="layout" />
                            <field name="period" placeholder="Not set" />
                            <field name="season_id" placeholder="Evenly over the months" invisible="period not in ('quarter', 'year')" />
                            <field name="date_order" placeholder="Not set" />
                            <field name="decimal" placeholder="Not set" />
                            <field name="header_row" />
                            <field name="encoding" placeholder="e.g. cp1252" invisible="has_sheets" />
                        </group>
                        <group string="What Is Imported">
                            <field name="item_column_id" options="{'no_create': True, 'no_open': True}" invisible="layout == 'items_across'" />
                            <field name="date_column_id" options="{'no_create': True, 'no_open': True}" invisible="layout == 'periods_across'" />
                            <field name="quantity_column_id" options="{'no_create': True, 'no_open': True}" invisible="layout != 'long'" />
                            <field name="returned_column_id" options="{'no_create': True, 'no_open': True}" placeholder="Not set" invisible="layout != 'long' and not returned_column_id" />
                            <field name="kind_column_ids" widget="many2many_tags" options="{'no_create': True}" placeholder="e.g. a movement type" invisible="layout == 'items_across'" />
                            <field name="location_id" options="{'no_create': True, 'no_open': True}" required="state == 'preview'" />
                        </group>
                    </group>
                    <group>
                        <field name="overlap" />
                        <field name="gaps" />
                    </group>
                    <notebook>
                        <page name="open_items" string="Pick a Product" invisible="not open_item_ids">
                            <p class="text-muted my-2">Click a row to choose its product. An item without one is left out.</p>
                            <field name="open_item_ids">
                                <list editable="bottom" create="0" delete="0" class="o_ddmrp_no_filler">
                                    <field name="name" readonly="1" />
                                    <field name="match" readonly="1" />
                                    <field name="candidates" readonly="1" />
                                    <field name="product_id" placeholder="Left out" options="{'no_create': True}" />
                                    <field name="quantity" readonly="1" />
                                    <field name="file_unit" readonly="1" column_invisible="not parent.has_units" />
                                    <field name="unit_size" column_invisible="not parent.has_units" />
                                </list>
                            </field>
                        </page>
                        <page name="sample" string="Sample">
                            <field name="sample" />
                        </page>
                        <page name="items" string="Products Found">
                            <field name="item_ids">
                                <list editable="bottom" create="0" delete="0" class="o_ddmrp_no_filler">
                                    <field name="name" readonly="1" />
                                    <field name="match" readonly="1" />
                                    <field name="product_id" placeholder="Left out" options="{'no_create': True}" />
                                    <field name="quantity" readonly="1" />
                                    <field name="file_unit" readonly="1" column_invisible="not parent.has_units" />
                                    <field name="unit_size" column_invisible="not parent.has_units" decoration-danger="not unit_size" />
                                    <field name="uom_id" />
                                </list>
                            </field>
                        </page>
                        <page name="unused" string="Not Used" invisible="not unused">
                            <field name="unused" />
                        </page>
                    </notebook>
                </div>
                <footer>
                    <button name="action_preview" type="object" string="Preview" class="btn-primary" data-hotkey="q" invisible="state != 'upload'" />
                    <button name="action_import" type="object" string="Import" class="btn-primary" data-hotkey="q" invisible="state != 'preview'" />
                    <button name="action_preview" type="object" string="Update Preview" data-hotkey="u" invisible="state != 'preview'" />
                    <button name="action_back" type="object" string="Other File" data-hotkey="b" invisible="state != 'preview'" />
                    <button special="cancel" string="Cancel" data-hotkey="x" />
                </footer>
            </form>
        </field>
    </record>

    <record id="action_import_history" model="ir.actions.act_window">
        <field name="name">Import History</field>
        <field name="res_model">ddmrp.demand.wizard</field>
        <field name="view_mode">form</field>
        <field name="target">new</field>
    </record>
</odoo>
