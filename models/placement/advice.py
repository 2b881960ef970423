"""From the replays of all lines to one advice for each.

A product that is kept in stock today gets a buffer if that would have cost less. The
bills of materials then decide which further components are worth one.
"""

from dataclasses import replace
from typing import Any

from odoo import models

from ...engine.analysis import positioning
from .bills import parts_below

# One year is a small sample. So a change is advised only if it saves this share of the cost,
CLEAR_SAVING = 0.05
# and giving up a buffer only if that saves this share.
CLEAR_LOSS = 0.2
SECONDS_TO_SOLVE = 10

Values = dict[str, Any]


def from_replay(line: models.Model) -> Values:
    """Return the advice and the figures that the replay of ``line`` gives by itself."""
    found = line.findings
    if not found["has_demand"]:
        if not line.buffer_id:
            return {"advice": "unknown"}
        return {"advice": "keep" if found.get("expects_demand") else "remove"}
    if not (
        (outcomes := found["outcomes"]) and found["priced"] and found["has_source"]
    ):
        return {"advice": "keep" if line.buffer_id else "unknown"}
    now, buffer, to_order = (outcomes[k] for k in (line.today, "buffer", "to_order"))
    if line.buffer_id:
        pays = to_order["cost"] >= (1 - CLEAR_LOSS) * buffer["cost"]
        advice, then = ("keep", buffer) if pays else ("remove", to_order)
    else:
        advice, then = "buffer", buffer
        if to_order["cost"] < (1 - CLEAR_LOSS) * buffer["cost"]:
            advice, then = "to_order", to_order
        if then["cost"] >= (1 - CLEAR_SAVING) * now["cost"]:
            advice, then = "keep", now
    return {
        "advice": advice,
        "cost_now": now["cost"],
        "buffer_cost": buffer["cost"],
        "saving": now["cost"] - then["cost"],
        "stock_change": then["stock_value"] - now["stock_value"],
    }


def from_bills(lines: models.Model, advised: dict[int, Values]) -> bool:
    """Position the buffers of ``lines``, which share a location, and update ``advised``.

    Return whether the choice is sure to be the best.
    """
    by_product = {line.product_id.id: line for line in lines}
    made = lines.filtered(lambda line: line.findings["item_type"] == "manufactured")
    parts = parts_below(made.product_id, lines.location_id)
    buffered = lines.env["stock.buffer"].search(
        [
            ("product_id", "in", list(parts)),
            ("location_id", "child_of", lines.location_id.id),
        ]
    )
    for id_ in buffered.product_id.ids:
        parts[id_] = replace(parts[id_], buffered=True)
    for id_ in parts.keys() & by_product.keys():
        line = by_product[id_]
        parts[id_] = _priced(parts[id_], line, advised[line.id]["advice"])
    # A component that a rule keeps in stock holds up no parent, so its own replay decides.
    ruled = {
        line.product_id.id
        for line in lines
        if line.today == "rule" and line.product_id.bom_line_ids
    }
    for id_ in ruled & parts.keys():
        parts[id_] = replace(parts[id_], buffered=True)
    choice = positioning.choose(parts, SECONDS_TO_SOLVE)
    chosen = choice.buffered
    times = positioning.lead_times(parts, chosen)
    made_ids = set(made.ids)
    order = {id_: place for place, id_ in enumerate(times)}
    for id_, effect in positioning.effects(parts, chosen).items():
        if line := by_product.get(id_):
            values = advised[line.id]
            values["sequence"] = order[id_]
            if id_ in ruled:
                continue
            values |= _advice(line, parts[id_], values, effect, id_ in chosen)
            shortened = [[key, *days] for key, days in effect.shortened.items()]
            values["position"] = {
                "shortens": sorted(shortened, key=lambda row: row[2] - row[1]),
                "stock_change": effect.stock_change,
                "lead_time": times[id_] if line.id in made_ids else None,
                "in_time": parts[id_].tolerance is not None and id_ not in chosen,
            }
    return choice.is_best


def _priced(
    part: positioning.Part, line: models.Model, advice: str
) -> positioning.Part:
    """Give ``part`` the stock that a buffer would add to what is held today."""
    found, made = line.findings, line.findings["item_type"] == "manufactured"
    held = 0
    if found["outcomes"] and not line.buffer_id:
        held = found["outcomes"][line.today]["stock_value"]
    # What is made to order may stay so, if its components make it quick enough.
    open_choice = line.today == "to_order" and (made or not line.is_sold)
    must_be_quick = open_choice and line.is_sold and advice in ("buffer", "unknown")
    # ``ddmrp`` plans production in working days, and customers wait in calendar days.
    wait = found.get("working_wait", found["wait"]) if made else found["wait"]
    return replace(
        part,
        stock_values=tuple(
            (days, value - held) for days, value in found["stock_values"]
        ),
        buffered=part.buffered or (advice == "buffer" and not open_choice),
        tolerance=wait if must_be_quick else None,
    )


def _advice(
    line: models.Model,
    part: positioning.Part,
    values: Values,
    effect: positioning.Effect,
    chosen: bool,
) -> Values:
    """Return what the bills change in the advice of the replay."""
    unsold = line.today == "to_order" and not line.is_sold
    # A production order can wait for a component, so the replay's shortages are no loss.
    cleared = {"cost_now": 0, "buffer_cost": 0} if unsold else {}
    if line.buffer_id:
        needed = values["advice"] == "remove" and line.findings["has_demand"]
        if needed and effect.shortened:
            return {"advice": "keep", "saving": 0, "stock_change": 0}
        return {}
    if not chosen:
        if unsold or part.tolerance is not None:
            return {"advice": "keep", "saving": 0, "stock_change": 0, **cleared}
        return {}
    saving = 0 if unsold else values.get("cost_now", 0) - values.get("buffer_cost", 0)
    return {
        "advice": "buffer",
        "saving": saving,
        "stock_change": effect.stock_change,
        **cleared,
    }
