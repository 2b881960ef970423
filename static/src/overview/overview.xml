<?xml version="1.0" encoding="utf-8" ?>
<templates xml:space="preserve">
    <t t-name="ddmrp_forecast.OverviewBars">
        <button t-foreach="figures" t-as="figure" t-key="figure.key" t-att-name="figure.key" class="o_ddmrp_figure d-flex align-items-center gap-2" t-on-click="() => this.open(figure)">
            <span class="w-25" t-out="figure.label" />
            <span class="progress flex-grow-1" aria-hidden="true">
                <span t-attf-class="progress-bar bg-{{ tones[figure.key] }}" t-attf-style="width: {{ share(figure) }}%" />
            </span>
            <span class="col-2 text-end fw-bold text-action" t-out="integer(figure.count)" />
        </button>
    </t>

    <t t-name="ddmrp_forecast.OverviewLine">
        <button class="o_ddmrp_figure d-flex justify-content-between gap-2" t-on-click="() => this.open(figure)">
            <span t-out="figure.label or figure.action.name" />
            <span t-if="figure.excess_value" class="me-auto text-muted" t-out="money(figure.excess_value)" />
            <span class="fw-bold text-action" t-out="integer(figure.count)" />
        </button>
    </t>

    <t t-name="ddmrp_forecast.OverviewCells">
        <td t-foreach="row.cells" t-as="cell" t-key="cell_index" class="p-0">
            <button class="o_ddmrp_figure py-2" t-att-class="cell.count ? 'fw-bold text-action' : 'text-muted'" t-att-title="cell.action.name" t-on-click="() => this.open(cell)" t-out="integer(cell.count)" />
        </td>
    </t>

    <t t-name="ddmrp_forecast.Overview">
        <div class="o_action o_ddmrp_overview">
            <Layout display="{ controlPanel: {} }" className="'overflow-auto p-3'">
                <div t-if="!data.opted_in.count" class="alert alert-info d-flex align-items-center gap-3" role="status">
                    <div class="flex-grow-1">
                        <t t-if="data.buffers.count">
                            <h4 class="alert-heading">No buffer uses the forecast yet</h4>
                            <span t-if="data.can_start">Pick buffers, check their data and see what the forecast would have saved. Nothing changes until you switch over, and you can go back.</span>
                        </t>
                        <t t-else="">
                            <h4 class="alert-heading">There are no buffers yet</h4>
                            <span t-if="data.can_start">See which products deserve one, and what it would have saved against your reordering rules. Nothing changes until you create them, and you can go back.</span>
                        </t>
                        <span t-if="!data.can_start">Ask a Stock Buffer Maintainer to open Buffers > Get Started.</span>
                    </div>
                    <button t-if="data.can_start" name="start" class="btn btn-primary text-nowrap" t-on-click="start">Get Started</button>
                </div>
                <div t-if="data.buffers.count" class="o_ddmrp_cards mx-auto">
                    <section t-if="data.opted_in.count" name="attention">
                        <h3>Needs Attention</h3>
                        <button name="review" class="o_ddmrp_figure d-flex gap-2" t-on-click="() => this.open(data.review)">
                            <span>Results to review</span>
                            <span t-if="data.review.count" class="text-muted" t-out="atStake" />
                            <span class="ms-auto fw-bold text-action" t-out="integer(data.review.count)" />
                        </button>
                        <h5 class="mt-3 px-2 text-muted">Open exceptions</h5>
                        <t t-foreach="data.exceptions" t-as="figure" t-key="figure.key" t-call="ddmrp_forecast.OverviewLine" />
                        <p t-if="!data.exceptions.length" class="px-2 mb-0"><i class="fa fa-check text-success me-1" aria-hidden="true" />None is open.</p>
                    </section>
                    <section name="colours">
                        <h3>Buffers by Colour</h3>
                        <p class="text-muted">Where net flow stands. Red and yellow buffers need an order.</p>
                        <t t-call="ddmrp_forecast.OverviewBars"><t t-set="figures" t-value="data.colours" /></t>
                        <hr class="my-2" />
                        <t t-call="ddmrp_forecast.OverviewLine"><t t-set="figure" t-value="data.buffers" /></t>
                        <t t-call="ddmrp_forecast.OverviewLine"><t t-set="figure" t-value="data.opted_in" /></t>
                        <button name="orders" class="o_ddmrp_figure text-action" t-on-click="() => this.action.doAction('ddmrp_forecast.action_open_orders')">Today's orders</button>
                    </section>
                    <section name="stock">
                        <h3>Stock against Target</h3>
                        <button class="o_ddmrp_figure row g-0 d-flex mb-2" t-on-click="() => this.open(data.stock)">
                            <span class="col-6">
                                <span class="d-block text-muted">On hand, unreserved</span>
                                <span class="fs-2 text-action" t-out="money(data.stock.value)" />
                            </span>
                            <span class="col-6">
                                <span class="d-block text-muted">Target</span>
                                <span class="fs-2 text-action" t-out="money(data.stock.target)" />
                            </span>
                            <span class="col-12" t-out="gap" />
                        </button>
                        <h5 class="px-2 text-muted">Buffers against their target range</h5>
                        <t t-call="ddmrp_forecast.OverviewBars"><t t-set="figures" t-value="data.standings" /></t>
                        <p t-if="data.converted" class="small text-muted px-2 mb-0">Other currencies are converted at today's rate.</p>
                    </section>
                    <section t-if="data.service or data.opted_in.count" name="service">
                        <t t-if="data.service">
                            <h3><button class="o_ddmrp_figure p-0" t-on-click="() => this.open(data.service)" t-out="data.service.chart.title" /></h3>
                            <ChartCanvas chart="data.service.chart" />
                        </t>
                        <t t-if="data.opted_in.count">
                            <button t-if="data.can_start" name="outcome" class="o_ddmrp_figure text-action" t-on-click="() => this.action.doAction('ddmrp_forecast.action_outcome')">The saving so far, and the cost of more service</button>
                            <button name="verdicts" class="o_ddmrp_figure text-action" t-on-click="() => this.action.doAction('ddmrp_forecast.action_verdicts')">Verdicts on Overrides</button>
                        </t>
                    </section>
                    <section t-foreach="data.trends" t-as="trend" t-key="trend_index" name="trend">
                        <h3><button class="o_ddmrp_figure p-0" t-on-click="() => this.open(trend)" t-out="trend.chart.title" /></h3>
                        <ChartCanvas chart="trend.chart" />
                    </section>
                    <section name="turnover">
                        <h3>Coverage and Turnover</h3>
                        <button class="o_ddmrp_figure" t-on-click="() => this.open(data.stock)">
                            <span class="d-block">Days of coverage</span>
                            <span class="d-block fs-2 text-action" t-out="decimal(data.stock.coverage, 0)" />
                            <span class="text-muted">How long the stock lasts at today's usage, by value.</span>
                        </button>
                        <button class="o_ddmrp_figure mt-2" t-on-click="() => this.open(data.stock)">
                            <span class="d-block">Turns a year</span>
                            <span class="d-block fs-2 text-action" t-out="decimal(data.stock.turnover, 1)" />
                            <span class="text-muted">The last year's usage, over today's stock.</span>
                        </button>
                    </section>
                    <section name="classes">
                        <h3>Buffers by Class</h3>
                        <table class="table table-sm text-center align-middle mb-2">
                            <thead>
                                <tr>
                                    <td />
                                    <th scope="col">X<small class="d-block fw-normal text-muted">Steady</small></th>
                                    <th scope="col">Y<small class="d-block fw-normal text-muted">Varying</small></th>
                                    <th scope="col">Z<small class="d-block fw-normal text-muted">Irregular</small></th>
                                    <th scope="col"><small class="fw-normal text-muted">No demand</small></th>
                                </tr>
                            </thead>
                            <tbody>
                                <tr t-foreach="data.classes.rows" t-as="row" t-key="row_index">
                                    <th scope="row" t-out="row.label" />
                                    <t t-call="ddmrp_forecast.OverviewCells" />
                                </tr>
                            </tbody>
                        </table>
                        <t t-if="data.classes.unclassified.count" t-call="ddmrp_forecast.OverviewLine"><t t-set="figure" t-value="data.classes.unclassified" /></t>
                        <p class="text-muted mb-0">A makes the first 80% of usage value, B the next 15%.</p>
                    </section>
                    <section t-if="data.opted_in.count" name="accuracy">
                        <h3>Forecast against Moving Average</h3>
                        <table class="table table-sm text-center align-middle mb-2">
                            <thead>
                                <tr>
                                    <td class="col-5 text-start text-muted">Buffers</td>
                                    <th scope="col">Better</th>
                                    <th scope="col">Even</th>
                                    <th scope="col">Worse</th>
                                </tr>
                            </thead>
                            <tbody>
                                <tr t-foreach="data.accuracy" t-as="row" t-key="row_index">
                                    <th scope="row" class="text-start fw-normal" t-out="row.label" />
                                    <t t-if="row.cells.some((cell) => cell.count)" t-call="ddmrp_forecast.OverviewCells" />
                                    <td t-else="" colspan="3" class="text-muted py-2">None scored yet</td>
                                </tr>
                            </tbody>
                        </table>
                        <h5 class="mt-3 px-2 text-muted">Last scheduled run</h5>
                        <button t-if="data.run" name="run" class="o_ddmrp_figure text-action" t-on-click="() => this.open(data.run)" t-out="runSummary" />
                        <p t-else="" class="px-2 mb-0">None yet. The forecast runs by itself every day.</p>
                        <t t-if="data.failed.count" t-call="ddmrp_forecast.OverviewLine"><t t-set="figure" t-value="data.failed" /></t>
                    </section>
                </div>
            </Layout>
        </div>
    </t>
</templates>
