"""Create a buffer that fits a product: its source, profile, minimum and multiple."""

from bisect import bisect_left
from typing import Any

from odoo import Command, models
from odoo.exceptions import UserError

from ...display.failures import failure
from ..results.profile import classify
from ..settings.zone_settings import counted_in_units
from ..supply.own_source import own_offer
from .components import kept_in_stock

# The longest lead times that are short and medium, in days (Ptak and Smith, 2016).
LEAD_TIMES = {"purchased": (10, 25), "manufactured": (4, 9), "distributed": (2, 5)}
LENGTHS = ("short", "medium", "long")
VARIABILITY = {"x": "low", "y": "medium", "z": "high"}


def supply_rules(
    product: models.Model, location: models.Model, route: models.Model | None = None
) -> models.Model:
    """Return the rules that would bring ``product`` to ``location``. The last is its source."""
    return product._get_rules_from_location(location, route_ids=route or False)


def to_order_sources(routes: models.Model) -> models.Model:
    """Return the locations whose stock these routes pass by, because they supply to order."""
    return routes.rule_ids.filtered(
        lambda rule: (
            rule.procure_method == "make_to_order"
            and rule.action in ("pull", "pull_push")
            and rule.location_dest_id.usage in ("customer", "production")
        )
    ).location_src_id


def to_order_routes(product: models.Model, location: models.Model) -> models.Model:
    """Return the routes that supply ``product`` to order, passing by the stock at ``location``."""
    return (product.route_ids | product.categ_id.total_route_ids).filtered(
        lambda route: location in to_order_sources(route)
    )


def leading(rules: models.Model) -> models.Model:
    """Return the reordering rule that a buffer follows. Of several, the largest counts."""
    return rules.sorted("product_max_qty")[-1:]


def _source_values(rules: models.Model) -> dict[str, Any]:
    """Return the route, vendor and bill that ``rules`` name, as the values of a buffer."""
    if not (rule := leading(rules)):
        return {}
    return {
        "own_route_id": rule.route_id.id,
        "own_offer_id": rule.supplier_id.id,
        "own_bom_id": rule.bom_id.id,
    }


def keep_source(buffer: models.Model, rules: models.Model) -> None:
    """Let a buffer that exists order where ``rules`` do, if they name a source."""
    if not any((values := _source_values(rules)).values()):
        return
    product, place = buffer.product_id, buffer._forecast_receiving_location()
    steps = _rules_once_stocked(product, place, rules)
    if (item_type := _item_type(product, steps[-1:])) != buffer.item_type:
        values["buffer_profile_id"] = _profile(buffer, item_type, "medium", "medium").id
        values["lead_days"] = max(sum(steps.mapped("delay")), 1)
    buffer.write(values)


def _rules_once_stocked(
    product: models.Model, location: models.Model, reordering: models.Model
) -> models.Model:
    """Return the ``supply_rules`` that are left when the product is not supplied to order.

    A shop is then served from the stock of its warehouse, and not by that one's vendor.
    """
    rules = supply_rules(product, location, leading(reordering).route_id)
    routes = to_order_routes(product, location)
    for count, rule in enumerate(rules, 1):
        house = rule.location_src_id.warehouse_id
        if rule.route_id in routes and house and house != location.warehouse_id:
            return rules[:count]
    return rules


def _item_type(product: models.Model, source: models.Model) -> str:
    if source.action == "manufacture" or (
        not source and "normal" in product.bom_ids.mapped("type")
    ):
        return "manufactured"
    internal = source.location_src_id.usage in ("internal", "transit")
    return "distributed" if source.action != "buy" and internal else "purchased"


def _profile(buffer: models.Model, item_type: str, *words: str) -> models.Model:
    """Return ``ddmrp``'s own profile with these words in its name, or else any of this type."""
    name = "_".join(("ddmrp.stock_buffer_profile_replenish", item_type, *words))
    fits = [
        ("item_type", "=", item_type),
        ("replenish_method", "=", "replenish"),
        ("company_id", "in", (False, buffer.env.company.id)),
    ]
    profiles = buffer.env["stock.buffer.profile"]
    standard = buffer.env.ref(name, raise_if_not_found=False) or profiles
    if profile := standard.filtered_domain(fits) or profiles.search(fits, limit=1):
        return profile
    label = dict(profiles._fields["item_type"]._description_selection(buffer.env))
    raise UserError(failure(buffer.env, "no_profile", kind=label[item_type]))


def receiving_location(line: models.Model) -> models.Model:
    """Return where the rules of ``line`` have goods delivered.

    Odoo deletes a rule of its Replenishment report once it has ordered. The last purchase
    then tells the shelf.
    """
    place = line.location_id
    shelf = leading(line.rule_ids).location_id
    if not shelf:
        bought = [
            ("product_id", "=", line.product_id.id),
            ("location_final_id", "child_of", place.id),
        ]
        last = line.env["purchase.order.line"].search(bought, order="id desc", limit=1)
        shelf = last.location_final_id.filtered("active")
    return shelf if shelf and shelf.is_sublocation_of(place) else place


def _odoo_lead_days(line: models.Model) -> float:
    """Return how many days ahead Odoo orders, without its penalty for a missing source."""
    rules = _rules_once_stocked(
        line.product_id, receiving_location(line), line.rule_ids
    )
    values = leading(line.rule_ids)._get_lead_days_values() if line.rule_ids else {}
    rules = rules.with_context(bypass_delay_description=True)
    days = rules._get_lead_days(line.product_id, **values)[0]
    penalty = days["no_vendor_found_delay"] + days["no_bom_found_delay"]
    return float(days["total_delay"] - penalty)


def create(lines: models.Model) -> models.Model:
    """Give each of ``lines`` an active buffer on the forecast, and return them in order.

    An archived buffer of the same product and location comes back with its own settings.
    The buffers are not sized yet, and have not taken over from any rule or route.
    """
    model = lines.env["stock.buffer"].with_context(skip_adu_calculation=True)
    archived = model.search(
        [("product_id", "in", lines.product_id.ids), ("active", "=", False)]
    ).grouped(lambda buffer: (buffer.product_id, buffer.location_id))
    old = {line: archived.get((line.product_id, line.location_id)) for line in lines}
    fresh = lines.filtered(lambda line: not old[line])
    new = model.create([_prepare_values(line) for line in fresh])
    cleared = {f"replaced_{kind}_ids": [Command.clear()] for kind in ("rule", "route")}
    for line, buffer in old.items():
        if buffer:
            buffer.write({"active": True, **cleared, **_forecast_values(line)})
            keep_source(buffer, line.rule_ids)
    buffers = old | dict(zip(fresh, new, strict=True))
    for line, buffer in buffers.items():
        buffer.stocked_component_ids |= kept_in_stock(line)
        if (shelf := receiving_location(line)) != line.location_id:
            buffer.receiving_location_id = shelf
    forget_lead_times(lines.env)
    for line, buffer in buffers.items():
        # Such as the days to purchase, a bill's days to prepare and the delays of a route.
        if (more := _odoo_lead_days(line) - buffer.dlt) > buffer.extra_lead_time:
            buffer.extra_lead_time = more
    created = model.browse([buffers[line].id for line in lines]).with_env(lines.env)
    classify(created)
    for line in fresh:
        _fit(buffers[line], line.rule_ids)
    return created


def forget_lead_times(env: Any) -> None:
    """``ddmrp`` caches which components have a buffer, and does not notice a new one."""
    env["mrp.bom.line"].invalidate_model(["is_buffered", "buffer_id", "dlt"])
    env["mrp.bom"].invalidate_model(["is_buffered", "buffer_id", "dlt"])
    env["stock.buffer"].invalidate_model(["dlt"])


def _forecast_values(line: models.Model) -> dict[str, Any]:
    env, product = line.env, line.product_id
    values = {"adu_calculation_method": env.ref("ddmrp_forecast.adu_method_auto").id}
    method = env["ddmrp.forecast.start"]._default_red_zone_method()
    if method != "policies":
        values["red_zone_method"] = method
    if product.bom_line_ids and not line.is_sold:
        values["shortage_basis"] = "parents"
    if to_order_routes(product, line.location_id):
        values["to_order_until"] = line.warehouse_id._forecast_today()
    return values


def _prepare_values(line: models.Model) -> dict[str, Any]:
    product, model = line.product_id, line.env["stock.buffer"]
    rules = _rules_once_stocked(product, receiving_location(line), line.rule_ids)
    item_type = _item_type(product, rules[-1:])
    return {
        # A number is drawn only for a buffer that is kept: a sequence is not rolled back.
        "name": "/",
        "product_id": product.id,
        "company_id": line.company_id.id,
        "warehouse_id": line.warehouse_id.id,
        "location_id": line.location_id.id,
        "buffer_profile_id": _profile(model, item_type, "medium", "medium").id,
        "lead_days": max(sum(rules.mapped("delay")), 1),
        **_source_values(line.rule_ids),
        **_forecast_values(line),
    }


def _fit(buffer: models.Model, rules: models.Model) -> None:
    """Set what depends on the lead time, on the demand and on the vendor."""
    item_type, unit = buffer.item_type, buffer.product_uom
    days = buffer.dlt + buffer.extra_lead_time
    length = LENGTHS[bisect_left(LEAD_TIMES[item_type], days)]
    variability = VARIABILITY.get(buffer.xyz_class, "high")
    minimum, pack = _order_terms(buffer)
    if chosen := rules.replenishment_uom_id[:1]:
        pack = chosen._compute_quantity(1, unit, round=False)
    buffer.write(
        {
            "buffer_profile_id": _profile(buffer, item_type, length, variability).id,
            "minimum_order_quantity": minimum,
            "procure_min_qty": minimum,
            "qty_multiple": pack if pack > 1 else float(counted_in_units(buffer)),
            # A reordering rule sees every order that is booked within the lead time.
            "order_spike_horizon": days,
        }
    )


def _order_terms(buffer: models.Model) -> tuple[float, float]:
    """Return the smallest order and the size of a pack or batch, in the product's unit."""
    unit = buffer.product_uom
    if buffer.item_type == "manufactured":
        bill = buffer._get_manufactured_bom().filtered("enable_batch_size")
        batch = bill and bill.product_uom_id._compute_quantity(bill.batch_size, unit)
        return batch or 0, batch or 0
    if buffer.item_type != "purchased":
        return 0, 0
    product = buffer.product_id
    listed = product._get_filtered_sellers(quantity=None) or product._prepare_sellers()
    if own_offer(buffer):
        listed = buffer._get_product_sellers()
    offers = listed.filtered(lambda offer: offer.partner_id == listed[0].partner_id)
    # A vendor's further lines are discounts on larger orders, not minimums.
    terms = (
        (size * offer.min_qty, size)
        for offer in offers
        for size in [offer.product_uom_id._compute_quantity(1, unit, round=False)]
    )
    return min(terms, default=(0, 0))
