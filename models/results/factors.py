"""The factors of ``ddmrp_adjustment``, which multiply the ADU and each zone exactly once."""

from odoo import models

# What ``ddmrp_adjustment`` keeps in its ``…_applied`` fields when there is no factor.
NO_FACTOR = -1


def adjustment_factor(buffer: models.Model, name: str) -> float:
    """Return the adjustment factor in the field ``name``, or 1 if there is none."""
    factor = buffer[name] if name in buffer._fields else NO_FACTOR
    return 1.0 if factor == NO_FACTOR else float(factor)


def parents_extra_adu(buffer: models.Model) -> float:
    """Return the ADU that the demand factors of parent buffers add to this component."""
    if (
        "parent_daf_applied" not in buffer._fields
        or buffer.parent_daf_applied == NO_FACTOR
    ):
        return 0.0
    return float(buffer.parent_daf_applied)


def clear_adjustment_factor(buffers: models.Model, name: str) -> None:
    """Before a zone's ``super()`` call, forget the factor of ``ddmrp_adjustment``.

    That add-on multiplies each zone by a factor, which must apply once. If its method
    runs inside our ``super()`` call, it leaves the factor in the field ``name`` and we
    apply it. If it runs after ours, the field still says "no factor" when we read it,
    and ``ddmrp_adjustment`` applies the factor itself.
    """
    if name in buffers._fields:
        buffers.filtered(lambda buffer: buffer[name] != NO_FACTOR)[name] = NO_FACTOR
