<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <!-- Takes `heading`. No header or footer: some builds of wkhtmltopdf leave them out. -->
    <template id="report_page">
        <t t-set="inside"><t t-out="0" /></t>
        <t t-call="ddmrp_forecast.report_document">
            <t t-call="ddmrp_forecast.report_sheet"><t t-out="inside" /></t>
        </t>
    </template>

    <!-- Holds one or more sheets. Debian's wkhtmltopdf cannot join several documents. -->
    <template id="report_document">
        <t t-set="data_report_margin_top" t-value="12" />
        <t t-set="data_report_header_spacing" t-value="1" />
        <t t-set="sheets"><t t-out="0" /></t>
        <t t-call="web.basic_layout"><t t-out="sheets" /></t>
    </template>

    <!-- Takes `heading` and `docs`, and starts a new page. -->
    <template id="report_sheet">
        <t t-set="content"><t t-out="0" /></t>
        <div class="page o_ddmrp_report">
            <style>
                /* An installed font: wkhtmltopdf draws Odoo's web fonts as outlines,
                   which makes the file huge and its text unsearchable. */
                .o_ddmrp_report, .o_ddmrp_report * { font-family: Arial, "Liberation Sans", sans-serif; }
                .o_ddmrp_report { font-size: 13px; }
                .o_ddmrp_report + .o_ddmrp_report { page-break-before: always; }
                .o_ddmrp_report tr, .o_ddmrp_report .o_buffer, .o_ddmrp_report .o_picture, .o_ddmrp_report .o_whole { page-break-inside: avoid; }
                .o_ddmrp_report .o_block { page-break-inside: avoid; }
                .o_ddmrp_report .o_block table { table-layout: fixed; }
                .o_ddmrp_report .o_name { word-break: break-word; }
                .o_ddmrp_report .o_figures td { padding-left: 0; }
            </style>
            <h2 class="mb-0" t-out="heading" />
            <p class="o_name text-muted">
                <t t-out="wrappable(', '.join(docs.company_id.mapped('name')))" /> ·
                <span t-out="datetime.datetime.now()" t-options="{'widget': 'datetime', 'hide_seconds': True}" />
            </p>
            <t t-out="content" />
        </div>
    </template>

    <!-- Takes `buffer`. -->
    <template id="report_buffer_title">
        <h4 class="o_name mb-0" t-out="wrappable(buffer.product_id.display_name)" />
        <div class="o_name text-muted mb-1">
            <t t-out="buffer.name" /> · <t t-out="wrappable(buffer.location_id.display_name)" /> ·
            <t t-out="buffer.product_uom.name" />
        </div>
    </template>

    <!-- Takes `drawn`, from display.svg.layout. The first series ends up on top. -->
    <template id="report_chart">
        <svg xmlns="http://www.w3.org/2000/svg" t-att-width="drawn['width']" t-att-height="drawn['height']" font-size="11" fill="#495057">
            <text x="0" y="11" t-out="drawn['y_title']" />
            <t t-foreach="drawn['y_ticks']" t-as="tick">
                <line t-att-x1="drawn['left']" t-att-x2="drawn['right']" t-att-y1="tick[0]" t-att-y2="tick[0]" stroke="#dee2e6" />
                <text t-att-x="drawn['left'] - 6" t-att-y="tick[0] + 4" text-anchor="end" t-out="tick[1]" />
            </t>
            <t t-foreach="drawn['x_ticks']" t-as="tick">
                <text t-att-x="tick[0]" t-att-y="drawn['height'] - 8" text-anchor="middle" t-out="tick[1]" />
            </t>
            <t t-foreach="drawn['shapes'][::-1]" t-as="shape">
                <path t-att-d="shape['path']" t-att-fill="shape['fill']" t-att-stroke="shape['stroke']" t-att-stroke-dasharray="shape['dashes']" stroke-width="1.5" />
            </t>
        </svg>
        <div class="text-center small" t-att-style="'width: %spx' % drawn['width']">
            <div t-if="drawn['x_title']" t-out="drawn['x_title']" />
            <span t-foreach="drawn['shapes']" t-as="shape" class="d-inline-block mx-2">
                <svg xmlns="http://www.w3.org/2000/svg" width="22" height="12">
                    <path t-att-d="shape['sample']" t-att-fill="shape['fill']" t-att-stroke="shape['stroke']" t-att-stroke-dasharray="shape['dashes']" stroke-width="1.5" />
                </svg>
                <t t-out="shape['label']" />
            </span>
        </div>
    </template>

    <!-- Takes `pictures`, from display.pictures, and the `height` of a chart. -->
    <template id="report_pictures">
        <t t-foreach="pictures" t-as="picture">
            <t t-set="width" t-value="860 if picture['wide'] else 425" />
            <div class="o_picture pt-3 align-top d-inline-block" t-att-style="'width: %spx' % width">
                <strong t-out="picture['title']" />
                <p class="text-muted small mb-1 pe-3" t-out="picture['text']" />
                <t t-if="picture['chart']" t-call="ddmrp_forecast.report_chart">
                    <t t-set="drawn" t-value="layout(picture['chart'], width, height)" />
                </t>
                <table t-if="picture['rows']" class="table table-sm table-borderless small">
                    <tr t-foreach="picture['rows']" t-as="row" t-att-class="'border-bottom fw-bold' if row_first else 'border-bottom'">
                        <td t-foreach="row" t-as="cell" t-out="cell" />
                    </tr>
                </table>
            </div>
        </t>
    </template>

    <!-- Takes `bar`, from zone_bar. -->
    <template id="report_zone_bar">
        <svg t-if="bar" xmlns="http://www.w3.org/2000/svg" t-att-width="bar['width']" height="18">
            <rect y="4" t-att-width="bar['width']" height="10" fill="#e9ecef" />
            <rect t-foreach="bar['zones']" t-as="zone" t-att-x="zone[0]" y="4" t-att-width="zone[1]" height="10" t-att-fill="zone[2]" stroke="#fff" />
            <rect t-att-x="bar['marker']" width="3" height="18" fill="#212529" />
        </svg>
        <span t-else="" class="text-muted">No zones</span>
    </template>
</odoo>
