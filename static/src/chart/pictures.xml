<?xml version="1.0" encoding="utf-8" ?>
<templates>
    <t t-name="ddmrp_forecast.Pictures">
        <p t-if="state.loading" class="text-muted" role="status">
            <i class="fa fa-circle-o-notch fa-spin me-2" />Drawing the pictures…
        </p>
        <div t-else="" class="o_ddmrp_pictures row g-4">
            <section t-foreach="pictures" t-as="picture" t-key="picture_index" class="d-flex flex-column" t-att-class="picture.wide ? 'col-12' : 'col-12 col-lg-6'">
                <h4 class="mb-1" t-esc="picture.title" />
                <p class="text-muted mb-2 flex-grow-1" t-esc="picture.text" />
                <ChartCanvas t-if="picture.chart" chart="picture.chart" openBuffer.bind="openBuffer" />
                <table t-if="picture.rows.length" class="table table-sm">
                    <thead>
                        <tr>
                            <th t-foreach="picture.rows[0]" t-as="cell" t-key="cell_index" t-esc="cell" />
                        </tr>
                    </thead>
                    <tbody>
                        <tr t-foreach="picture.rows.slice(1)" t-as="row" t-key="row_index">
                            <td t-foreach="row" t-as="cell" t-key="cell_index" t-esc="cell" />
                        </tr>
                    </tbody>
                </table>
            </section>
        </div>
    </t>

    <t t-name="ddmrp_forecast.Diagnostics">
        <Pictures t-if="props.record.resId" t-key="props.record.resId" model="props.record.resModel" method="'get_diagnostic_pictures'" ids="[props.record.resId]" />
    </t>

    <t t-name="ddmrp_forecast.Portfolio">
        <div class="o_ddmrp_portfolio p-3">
            <Pictures model="'stock.buffer'" method="'get_portfolio_pictures'" ids="props.action.context.active_ids or []" />
            <p class="text-muted mt-3 mb-0">Each mark is a buffer. Point at one to see its name, and click it to open it.</p>
        </div>
    </t>
</templates>
