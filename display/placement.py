"""The advice on where to put buffers, in sentences."""

from collections.abc import Iterator
from typing import Any

from odoo import api, models
from odoo.tools import LazyTranslate

from .sentences import Writer, number, percent
from .what_if import is_far

_lt = LazyTranslate(__name__)

PARENTS_SHOWN = 3
FINDINGS = {
    "rule_beside": _lt(
        "A reordering rule replenishes the same place, so goods may be ordered twice."
    ),
    "component_not_kept": _lt(
        "The lead time counts on a component that has no stock, reordering rule or buffer."
    ),
}


def summary(
    env: api.Environment, currency: models.Model, totals: dict[str, list[float]]
) -> str:
    """Sum up the advice. ``totals`` has the count, saving and change in stock of each kind."""
    writer = Writer(env, "day", currency)
    parts = [env._("No product would have done clearly better with a new buffer.")]
    if "buffer" in totals:
        count, saving, _change = totals["buffer"]
        parts = [env._("Products that should get a buffer: %s.", number(env, count))]
        if saving > 0:
            parts.append(
                env._("They would have saved about %s a year.", writer.estimate(saving))
            )
    if "remove" in totals:
        parts.append(
            env._(
                "Buffers that are not worth keeping: %s.",
                number(env, totals["remove"][0]),
            )
        )
    return " ".join(parts)


def created(env: api.Environment, count: int, failed: int) -> str:
    text = env._(
        "Buffers created and sized: %s. No order was placed.", number(env, count)
    )
    if failed:
        more = env._("Products that stay as they were: %s. The list says why.", failed)
        return f"{text} {more}"
    return str(text)


def reason(line: models.Model) -> str:
    writer = Writer(line.env, "day", line.currency_id)
    position = line.position or {}
    sentences = [*_from_bills(writer, line, position)]
    if not position or line.cost_now or not sentences:
        sentences[:0] = _from_replay(writer, line, line.findings)
    if line.is_created or not line.buffer_id:
        sentences += _on_taking_over(writer, line)
    return " ".join(sentences)


def _on_taking_over(writer: Writer, line: models.Model) -> Iterator[str]:
    env, found = writer.env, line.findings
    if days := found.get("extra_days"):
        yield env._(
            "Odoo orders %s earlier than the lead time, which a buffer gets as extra lead time.",
            writer.span(days),
        )
    if source := found.get("own_source"):
        yield env._("A buffer orders as the rule does: %s.", source)
    if found.get("stocked_components"):
        yield env._("A buffer does not wait for the components that you keep in stock.")
    if len(line.sudo().with_context(active_test=False).rule_ids.location_id) > 1:
        yield env._(
            "Its rules order for several shelves. A buffer orders for them together, "
            "into the shelf of the largest rule."
        )
    if later := line.sudo().buffer_id.incoming_outside_dlt_qty:
        yield env._(
            "Open orders of %s are due much later, so the buffer does not count them yet.",
            number(env, later),
        )


def _from_replay(
    writer: Writer, line: models.Model, found: dict[str, Any]
) -> Iterator[str]:
    env, outcomes = writer.env, found["outcomes"]
    if not found["has_demand"] and found.get("expects_demand"):
        yield env._("There has been no demand for a year, but some is to come.")
    elif not found["has_demand"]:
        yield env._("There has been no demand for a year.")
    elif not outcomes:
        yield env._("The history is too short to replay. It needs three months.")
    elif not found["has_source"]:
        yield env._(
            "Give the product a vendor or a bill of materials, so that it can be judged."
        )
    elif not found["priced"]:
        yield env._(
            "Give the product a cost and a higher price, so that it can be judged."
        )
    else:
        yield _today(writer, line, found)
        real = outcomes["actual"]
        if (
            line.today == "rule"
            and real
            and is_far(outcomes["rule"]["cost"], real["cost"])
        ):
            yield _really(writer, real)
        if line.advice in ("to_order", "remove"):
            yield env._(
                "Supplying it to order would have cost %s a year.",
                writer.estimate(outcomes["to_order"]["cost"]),
            )
        elif line.today != "buffer":
            yield env._(
                "A buffer would have served %(share)s with %(stock)s in stock.",
                share=percent(env, outcomes["buffer"]["fill_rate"]),
                stock=writer.estimate(outcomes["buffer"]["stock_value"]),
            )


def _really(writer: Writer, real: dict[str, float]) -> str:
    return str(
        writer.env._(
            "You really served about %(share)s with %(stock)s in stock.",
            share=percent(writer.env, real["fill_rate"]),
            stock=writer.estimate(real["stock_value"]),
        )
    )


def _today(writer: Writer, line: models.Model, found: dict[str, Any]) -> str:
    env, now = writer.env, found["outcomes"][line.today]
    stock = writer.estimate(now["stock_value"])
    if line.today == "by_hand":
        return _really(writer, now)
    if line.today == "to_order":
        return str(
            env._(
                "Supply takes %(supply)s, and customers wait %(wait)s.",
                supply=writer.span(found["lead_time"]),
                wait=writer.span(found["wait"]),
            )
        )
    served = {"share": percent(env, now["fill_rate"]), "stock": stock}
    if line.today == "buffer":
        return str(
            env._(
                "Replayed, the buffer serves %(share)s with %(stock)s in stock.",
                **served,
            )
        )
    least, most = (number(env, limit) for limit in found["limits"])
    return str(
        env._(
            "Replayed, the rule of %(least)s to %(most)s serves %(share)s with %(stock)s in stock.",
            least=least,
            most=most,
            **served,
        )
    )


def _from_bills(
    writer: Writer, line: models.Model, position: dict[str, Any]
) -> Iterator[str]:
    env = writer.env
    if position.get("in_time"):
        yield env._(
            "With the advised components in stock it is made in %s, so it needs no buffer.",
            writer.span(position["lead_time"]),
        )
    if not (rows := position.get("shortens")):
        if (
            position
            and not line.cost_now
            and line.advice == "keep"
            and not position["in_time"]
        ):
            yield env._("A buffer here would shorten no lead time.")
        return
    # Users can write on a line, so name only the products that this one may see.
    parents = line.product_id.sudo(False).with_context(active_test=False)
    parents = parents.search([("id", "in", [row[0] for row in rows[:PARENTS_SHOWN]])])
    known = {parent.id: parent.name for parent in parents}
    names = [
        env._(
            "%(product)s from %(long)s to %(short)s",
            product=known.get(id_, "…"),
            long=number(env, long),
            short=writer.span(short),
        )
        for id_, long, short in rows[:PARENTS_SHOWN]
    ]
    if len(rows) > PARENTS_SHOWN:
        names.append(env._("%s more", len(rows) - PARENTS_SHOWN))
    yield env._("A buffer here shortens the lead time of %s.", names)
    change = writer.estimate(abs(position["stock_change"]))
    if line.buffer_id and not line.is_created:
        return
    if line.saving < 0:
        cost = writer.estimate(-line.saving)
        yield env._("The buffer itself costs %s a year more than today.", cost)
    if position["stock_change"] < 0:
        yield env._("In all, it lowers the stock value by %s.", change)
    else:
        yield env._("In all, it adds %s of stock.", change)
