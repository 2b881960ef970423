<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <!-- Takes `order`, an Order of order_list.py, a `block` of its lines, and its `company`. -->
    <template id="buffer_report_order">
        <tr class="border-bottom">
            <th class="o_name fw-bold" style="width: 36%" t-out="wrappable(order.title)" />
            <td class="text-muted" style="width: 15%">Location</td>
            <td class="text-muted" style="width: 9%">Priority</td>
            <td class="text-muted text-end" style="width: 14%">Quantity</td>
            <td class="text-muted text-end text-nowrap" style="width: 13%">Unit price</td>
            <td class="text-muted text-end">Value</td>
        </tr>
        <tr t-foreach="block" t-as="line" class="o_order_line">
            <td class="o_name">
                <t t-out="wrappable(line.buffer.product_id.display_name)" />
                <div t-if="line.offer.product_code" class="text-muted small">
                    <span>Vendor's code:</span> <t t-out="line.offer.product_code" />
                </div>
            </td>
            <td class="o_name" t-out="wrappable(line.buffer.location_id.display_name)" />
            <td><span t-field="line.buffer.planning_priority_level" /></td>
            <td class="text-end">
                <t t-out="quantity(line.quantity)" /> <t t-out="line.unit.name" />
                <div t-if="line.unit != (line.buffer.procure_uom_id or line.buffer.product_uom)" class="text-muted small">
                    = <t t-out="quantity(line.buffer.procure_recommended_qty)" />
                    <t t-out="(line.buffer.procure_uom_id or line.buffer.product_uom).name" />
                </div>
            </td>
            <td class="text-end text-nowrap">
                <t t-if="line.at_cost" t-out="'*'" />
                <t t-out="price(line.price, line.currency)" />
            </td>
            <td class="text-end text-nowrap" t-out="money(line.value, line.currency)" />
        </tr>
        <tr t-if="block_last" class="o_order_total border-top">
            <td colspan="5" class="text-end">Total</td>
            <td class="text-end text-nowrap">
                <strong t-out="money(order.value, order.currency)" />
                <div t-if="order.currency != company.currency_id" class="text-muted small">
                    = <t t-out="money(order.company_value, company.currency_id)" />
                </div>
            </td>
        </tr>
    </template>

    <template id="buffer_report_orders">
        <div t-foreach="order_lists" t-as="listed" class="o_order_list mb-4">
            <t t-set="company" t-value="listed['company']" />
            <h4 class="o_name">
                <span>Order List</span>
                <t t-if="len(docs.company_id) > 1">· <t t-out="wrappable(company.name)" /></t>
            </h4>
            <table class="table table-sm table-borderless w-auto mb-2 o_order_totals">
                <tr t-foreach="listed['totals']" t-as="kind">
                    <td t-if="kind == 'purchased'">To buy</td>
                    <td t-elif="kind == 'manufactured'">To make</td>
                    <td t-else="">To transfer</td>
                    <td class="text-end fw-bold" t-out="money(kind_value, company.currency_id)" />
                </tr>
            </table>
            <t t-foreach="listed['orders']" t-as="order">
                <div t-foreach="blocks(order.lines)" t-as="block" class="o_whole o_block">
                    <table class="table table-sm table-borderless mb-2">
                        <t t-call="ddmrp_forecast.buffer_report_order" />
                    </table>
                </div>
            </t>
            <div class="text-muted small">
                Prices are those of the vendors' price lists, less discounts, and are converted at
                today's rates. A star marks the unit cost, which is used where there is no such
                price. Printing this list places no order.
            </div>
        </div>
        <p t-if="not order_lists and len(docs) > 1">Nothing needs to be ordered.</p>
    </template>
</odoo>
