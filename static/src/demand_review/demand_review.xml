<?xml version="1.0" encoding="utf-8" ?>
<templates xml:space="preserve">
    <t t-name="ddmrp_forecast.DemandReviewLine">
        <td t-foreach="figures" t-as="figure" t-key="figure_index" t-out="format(figure)" />
        <td t-out="format(sum(figures))" />
    </t>

    <t t-name="ddmrp_forecast.DemandReview">
        <div class="o_action o_ddmrp_review">
            <Layout display="{ controlPanel: {} }" className="'d-flex flex-column bg-view'">
                <div class="d-flex flex-wrap align-items-center gap-1 px-3 py-2">
                    <t t-if="changes">
                        <button name="preview" class="btn btn-primary" t-on-click="preview">Preview</button>
                        <button name="discard" class="btn btn-secondary" t-on-click="() => this.state.typed = {}">Discard</button>
                    </t>
                    <t t-else="">
                        <button name="export" class="btn btn-secondary" t-on-click="exportSheet">Export</button>
                        <FileUploader t-if="data.can_edit" onUploaded="(file) => this.showPreview('preview_sheet', file.data)">
                            <t t-set-slot="toggler">
                                <button name="import" class="btn btn-secondary">Import</button>
                            </t>
                        </FileUploader>
                        <button t-if="data.can_edit and data.latest" name="undo" class="btn btn-secondary" t-att-title="data.latest.reason" t-on-click="undo">Undo</button>
                    </t>
                    <button name="figures" class="btn btn-link me-auto" t-on-click="openFigures">Demand and Forecast</button>
                    <input type="search" class="o_input w-auto me-2" placeholder="Find a product" aria-label="Find a product" t-model="state.search" />
                    <div class="btn-group">
                        <button name="revenue" class="btn btn-secondary" t-att-class="{ active: state.measure === 'revenue' }" t-on-click="() => this.setMeasure('revenue')">Revenue</button>
                        <button name="units" class="btn btn-secondary" t-att-class="{ active: state.measure === 'units' }" t-on-click="() => this.setMeasure('units')">Units</button>
                    </div>
                </div>
                <div t-if="!data.rows.length" class="alert alert-info mx-3" role="status">No buffer takes its ADU from a forecast yet. Tick buffers under Planning and press Run Forecast.</div>
                <div t-else="" class="overflow-auto">
                    <table class="table table-sm table-borderless text-end text-nowrap mb-0">
                        <thead>
                            <tr>
                                <th class="o_ddmrp_name" t-out="state.measure === 'revenue' ? data.currency : ''" />
                                <th />
                                <th t-foreach="data.months" t-as="month" t-key="month" scope="col" t-out="heading(month)" />
                                <th scope="col">12 Months</th>
                            </tr>
                        </thead>
                        <tbody t-foreach="rows" t-as="row" t-key="row.key" t-att-name="row.key">
                            <tr t-if="row.more">
                                <td class="text-start" t-att-colspan="data.months.length + 3">
                                    <button class="btn btn-link" t-on-click="() => this.showMore(row)">Show more (<t t-out="row.more" />)</button>
                                </td>
                            </tr>
                            <t t-else="">
                                <t t-set="agreedFigures" t-value="agreed(row)" />
                                <tr class="text-muted">
                                    <th class="o_ddmrp_name text-wrap" rowspan="3" scope="rowgroup" t-attf-style="padding-left: {{ 1 + row.depth * 0.75 }}rem">
                                        <button t-if="row.children.length" class="btn p-0 border-0 text-start fw-bold" t-att-aria-expanded="row.isOpen ? 'true' : 'false'" t-on-click="() => this.toggle(row)">
                                            <i t-attf-class="fa fa-fw fa-caret-{{ row.isOpen ? 'down' : 'right' }}" /><t t-out="row.name" />
                                        </button>
                                        <span t-else="" class="fw-normal" t-out="row.name" />
                                        <div t-if="state.measure === 'units'" class="small fw-normal text-muted" t-out="row.unit" />
                                    </th>
                                    <td class="text-start">Last Year</td>
                                    <t t-call="ddmrp_forecast.DemandReviewLine">
                                        <t t-set="figures" t-value="row[state.measure].last_year" />
                                    </t>
                                </tr>
                                <tr class="text-muted">
                                    <td class="text-start">Forecast</td>
                                    <t t-call="ddmrp_forecast.DemandReviewLine">
                                        <t t-set="figures" t-value="row[state.measure].forecast" />
                                    </t>
                                </tr>
                                <tr name="agreed">
                                    <td class="text-start">Agreed</td>
                                    <td t-foreach="agreedFigures" t-as="figure" t-key="figure_index" t-att-data-month="figure_index" t-att-class="tone(row, figure_index, figure)">
                                        <input t-if="data.can_edit" type="text" size="1" t-att-style="`min-width: ${format(figure).length}ch`" t-att-value="format(figure)" t-att-aria-label="`${row.name}, ${heading(data.months[figure_index])}`" t-on-focus="(ev) => ev.target.select()" t-on-change="(ev) => this.type(row, figure_index, ev.target)" />
                                        <t t-else="" t-out="format(figure)" />
                                    </td>
                                    <td name="year" class="fw-bold" t-out="format(sum(agreedFigures))" />
                                </tr>
                            </t>
                        </tbody>
                    </table>
                </div>
                <p t-if="data.rows.length" class="small text-muted px-3 py-2 mb-0" t-att-data-turn="state.turn">
                    <span t-if="data.can_edit">Type a figure, or a change such as +10%. </span>
                    <span>The first month includes what is sold so far. What goes on to other buffers is counted only there. </span>
                    <span t-if="state.measure === 'revenue'">All revenue is at today's prices. </span>
                    <span t-if="unpriced">Products without a sales price, shown only in units: <t t-out="unpriced" />. </span>
                    <span t-if="data.left_out">Buffers left out, because their ADU is not forecast: <t t-out="data.left_out" />.</span>
                </p>
            </Layout>
        </div>
    </t>
</templates>
