"""Keep the demand of branches and parents out of an override that means own customers.

The engine applies an override to a buffer's whole forecast. So what the override would
take from the others, or add to them, is given back as an addition.
"""

from datetime import date

import numpy as np

from odoo import models

from ...engine.analysis.network import PASSED_DAYS, days_away
from ...engine.common.arrays import Flags, Floats

# A total is too low if it is under this share of what the others need.
_ENOUGH = 0.95


def days_of(override: models.Model, first: date) -> Flags:
    return days_away([(override.date_from, override.date_to)], first) == 0


def given_back(
    overrides: models.Model, first: date, planned: Floats, usual: Floats
) -> Floats:
    """Return the addition for each day from ``first``.

    ``planned`` is the others' demand, and ``usual`` the part of it that percentages change.
    """
    factors = {scope: np.ones(PASSED_DAYS) for scope in ("own", "all")}
    for one in overrides.filtered(lambda one: one.kind == "percent"):
        factors[one.scope][days_of(one, first)] *= 1 + one.percent
    daily = factors["all"] * (1 - factors["own"]) * usual
    # As in the engine, a total wins over percentages and over earlier totals.
    for one in overrides.filtered(lambda one: one.kind == "quantity").sorted("id"):
        daily = np.where(days_of(one, first), planned * (one.scope == "own"), daily)
    return daily


def too_low(
    overrides: models.Model, first: date, planned: Floats
) -> list[tuple[int, float, float]]:
    """Return the id and quantity of each total that leaves the others short, and their need."""
    found = []
    for one in overrides:
        days = days_of(one, first)
        if one.kind == "quantity" and one.scope == "all" and days.any():
            length = (one.date_to - one.date_from).days + 1
            needed = float(planned[days].mean()) * length
            if one.quantity < _ENOUGH * needed:
                found.append((one.id, one.quantity, needed))
    return found
