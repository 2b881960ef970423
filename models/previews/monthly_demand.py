"""What a buffer's own customers take in each month: last year, as forecast and as agreed.

What goes on to another buffer of the review is left out, because that one counts it. The
agreed figure is worked out from the overrides as they stand, so it does not wait for the
next forecast or for its approval.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np
from dateutil.relativedelta import relativedelta

from odoo import models

from ... import engine
from ...engine.analysis.agreeing import in_proportion, rounded, stretches
from ...engine.analysis.network import by_calendar_day
from ...engine.common.arrays import Floats
from ...engine.common.calendars import working_flags
from ..base.bulk import in_batches
from ..demand.history import History
from ..demand.life_cycle import life_cycle_rows
from ..demand.passed_on import PassedOn, read_passed_on
from ..network.inheritance import SHOWN_DAYS

MONTHS = 12
# This reaches the first day of the present month a year ago, in any time zone.
HISTORY_DAYS = 400
# The values of an override, as JSON.
Values = dict[str, Any]


def read_monthly_demand(
    buffers: models.Model, first: date, among: set[int]
) -> Iterator["MonthlyDemand"]:
    """Yield the months from ``first``. ``among`` has the ids of all buffers of the review."""
    for batch in in_batches(buffers.sudo()):
        histories = batch._forecast_history(HISTORY_DAYS)
        passed = read_passed_on(batch, HISTORY_DAYS, histories, among)
        batch.forecast_result_id.fetch(["rates"])
        for buffer in batch:
            history = histories[buffer.id]
            yield MonthlyDemand(buffer, first, history, passed.get(buffer.id), among)


class MonthlyDemand:
    """One buffer's months, in its unit. The present month includes what is sold so far.

    Attributes:
        sold: The demand of the days that are over.
        own_share: The share of the buffer's usual demand that is not passed on.
    """

    def __init__(
        self,
        buffer: models.Model,
        first: date,
        history: History,
        passed: PassedOn | None,
        among: set[int],
    ) -> None:
        self.buffer, self._among, self._today = buffer, among, history.end
        self._firsts = [first + relativedelta(months=n) for n in range(MONTHS + 1)]
        self._days = (self._firsts[-1] - self._today).days
        self._rates = engine.Rates.from_dict(buffer.forecast_result_id.rates)
        self.price = max(float(buffer.sizing_price), 0.0)
        self.own_share = round(1 - float(passed.shares().sum()), 6) if passed else 1.0
        own = np.nan_to_num(history.daily) - (passed.daily.sum(axis=0) if passed else 0)
        earlier = [day - relativedelta(years=1) for day in self._firsts]
        self.last_year = np.maximum(_sums(own, history.start, earlier), 0)
        self.sold = np.maximum(_sums(own, history.start, self._firsts), 0)

    @cached_property
    def forecast(self) -> Floats:
        """The forecast with its events, launch and end, but without overrides."""
        return self._by_month(self._daily([]))

    @cached_property
    def agreed(self) -> Floats:
        return self.agreed_with([]) if self._entered else self.forecast

    def agreed_with(self, new: Sequence[Values]) -> Floats:
        return self._by_month(self._daily([*self._entered, *new]))

    @cached_property
    def open_days(self) -> Floats:
        """Count each month's coming working days on which the product is sold."""
        return _sums(self._selling, self._today, self._firsts)

    def overrides_for(self, month: int, rest: float, digits: int) -> list[Values]:
        """Return the totals that make ``rest`` the demand of a month's coming days."""
        last = self._firsts[month + 1] - timedelta(1)
        known = [(one.first, one.last) for one in self._typed(self._entered)]
        known += [(e.first, e.last) for e in self._events]
        parts = [
            (begin, end)
            for begin, end in stretches(
                max(self._firsts[month], self._today), last, known
            )
            if self._between(self._selling, begin, end)
        ]
        weights = (
            np.array([self._between(daily, *part) for part in parts])
            for daily in (self._daily(self._entered), self._daily([]), self._selling)
        )
        if (shares := in_proportion(rest, weights)) is None:
            return []
        if self._others_follow:
            lengths = np.array([(end - begin).days + 1 for begin, end in parts])
            totals = np.maximum(shares - self._unbuffered_use * lengths, 0)
        else:
            totals = shares / (self.own_share or 1)
        totals = rounded(totals, np.ones(len(parts)), digits)
        return [
            {
                "buffer_id": self.buffer.id,
                "date_from": str(begin),
                "date_to": str(end),
                "kind": "quantity",
                "quantity": total,
                "scope": "own" if self._others_follow else "all",
            }
            for (begin, end), total in zip(parts, totals.tolist(), strict=True)
        ]

    @cached_property
    def _entered(self) -> list[Values]:
        names = ("kind", "percent", "quantity", "scope", "date_from", "date_to")
        return [
            {name: one[name] for name in names}
            for one in self.buffer.override_ids.sorted("id")
            if one.date_to >= self._today
        ]

    @cached_property
    def _events(self) -> tuple[engine.Event, ...]:
        return tuple(self.buffer.forecast_result_id._outlook().events)

    def _typed(self, overrides: Sequence[Values]) -> tuple[engine.Override, ...]:
        """Return what the overrides mean for the own customers, and the launch and end."""
        found = []
        for one in overrides:
            first, last = (
                date.fromisoformat(str(one[name])) for name in ("date_from", "date_to")
            )
            if one["kind"] == "percent":
                found.append(engine.Override(first, last, percent=one["percent"]))
            elif one["scope"] == "own":
                used = self._unbuffered_use * ((last - first).days + 1)
                found.append(engine.Override(first, last, one["quantity"] + used))
            else:
                own = one["quantity"] * (self.own_share or 1 - self._others_follow)
                found.append(engine.Override(first, last, own))
        return (*found, *map(engine.Override.from_list, life_cycle_rows(self.buffer)))

    def _daily(self, overrides: Sequence[Values]) -> Floats:
        per_day = self._rates.per_day * self.own_share
        rates = replace(self._rates, per_day=per_day, overrides=self._typed(overrides))
        return by_calendar_day(rates, self._today, self._days)

    @cached_property
    def _selling(self) -> Floats:
        sells = self.buffer.product_id._forecast_sells_on(self._today, self._days)
        works = working_flags(self._rates.calendar, self._today, self._days)
        return np.asarray(sells * works, float)

    @cached_property
    def _sources(self) -> dict[bool, list[dict[str, Any]]]:
        """The branches and parents, by whether the review counts their demand with them."""
        found: dict[bool, list[dict[str, Any]]] = {True: [], False: []}
        for source in (self.buffer.inherited_demand or {}).get("sources", ()):
            product = self.buffer.product_id.browse(source["product_id"])
            ids = [source["shop_id"]] if source["shop_id"] else product.buffer_ids.ids
            counted = not (product.is_kits or self._among.isdisjoint(ids))
            found[counted].append(source)
        return found

    @property
    def _others_follow(self) -> bool:
        """Whether what other buffers of the review need comes on top of a total."""
        return bool(self._sources[True])

    @property
    def _unbuffered_use(self) -> float:
        """What kits and the like take a day. It is counted here, but also comes on top."""
        return float(sum(one["quantity"] for one in self._sources[False]) / SHOWN_DAYS)

    def _between(self, daily: Floats, first: date, last: date) -> float:
        return float(_sums(daily, self._today, [first, last + timedelta(1)])[0])

    def _by_month(self, daily: Floats) -> Floats:
        return np.asarray(self.sold + _sums(daily, self._today, self._firsts))


def _sums(daily: Floats, start: date, edges: Sequence[date]) -> Floats:
    """Add up ``daily``, which begins on ``start``, between each two of ``edges``."""
    days = np.clip([(edge - start).days for edge in edges], 0, len(daily))
    return np.diff(np.append(0, daily.cumsum())[days])
