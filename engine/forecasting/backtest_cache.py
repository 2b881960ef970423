"""The backtest cache: a slow method's past forecasts, kept from one run to the next.

A slow method's origins lie on a grid that is fixed by date. The grid divides the
history into blocks, and a few sums for each block are the history's fingerprint. A
cached forecast is reused while all blocks before its origin still match. Blocks that
have since dropped out of the history window are ignored.

Callers keep the cache as `Outlook.memory` and pass it back as `DemandRequest.memory`.
"""

import zlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..common.arrays import Floats
from ..common.packing import pack, unpack
from .origins import period_number, slow_stride
from .series import Series

# A block still matches if its sums differ by less than this share. Partly known periods
# are estimates, which shift a little with every new day.
_TOLERANCE = 0.002


class BacktestCache:
    """The cached forecasts of one method for one series.

    A series without dates has no cache, because its periods cannot be matched with
    those of an earlier run.
    """

    def __init__(self, key: str, series: Series, installed: bool):
        self._key, self._series = key, series
        self._first = period_number(series.context)
        task = series.task
        self._stride = slow_stride(task.origins(len(series.values)), task.quarter)
        options = replace(
            task.options,
            combination=(),
            moving_average_window=None,
            baseline_window=None,
        )
        settings = (replace(task, horizon=1, options=options), series.context.period)
        self._settings = zlib.crc32(repr((settings, self._stride, installed)).encode())
        for name in series.context.events:
            self._settings = zlib.crc32(name.encode(), self._settings)

    def recall(self) -> dict[int, Floats]:
        """Return the forecasts that are still valid, by origin, in the history's units."""
        if self._first is None or not self._series.context.memory:
            return {}
        try:
            return self._read(self._series.context.memory[self._key], self._first)
        except (
            KeyError,
            IndexError,
            TypeError,
            ValueError,
            AttributeError,
            zlib.error,
        ):
            # A missing or damaged entry does no harm: the origins are fitted again.
            return {}

    def store(self, forecasts: Mapping[int, Floats]) -> dict[str, Any]:
        """Return the cache entry, as JSON, that holds these forecasts by origin."""
        if self._first is None or not forecasts:
            return {}
        origins = sorted(forecasts)
        entry = {
            "settings": self._settings,
            "first": self._first,
            "end": self._first + len(self._series.values),
            "fingerprint": pack(self._fingerprint(self._first).astype(np.float32)),
            "origins": [self._first + origin for origin in origins],
            "forecasts": pack(np.array([forecasts[origin] for origin in origins])),
        }
        return {self._key: entry}

    def _read(self, entry: Mapping[str, Any], first: int) -> dict[int, Floats]:
        series, stride = self._series, self._stride
        moved = first - entry["first"]
        elapsed = first + len(series.values) - entry["end"]
        # The history window may move forward with time. If it was made longer or
        # shorter, the history is a different one and nothing is reused.
        natural = 0 <= moved <= elapsed + series.task.quarter
        if entry["settings"] != self._settings or not natural:
            return {}
        then = unpack(entry["fingerprint"])[
            first // stride - entry["first"] // stride :
        ]
        now = self._fingerprint(first)
        count = min(len(then), len(now))
        same = np.isclose(then[:count], now[:count], rtol=_TOLERANCE, atol=0).all(
            axis=1
        )
        if moved:
            # The oldest block has lost periods, so it cannot be compared.
            same[: (first + 1) // stride - first // stride + 1] = True
        valid_until = (first // stride + int(np.cumprod(same).sum())) * stride
        shape = (len(entry["origins"]), series.task.backtest_steps)
        rows = unpack(entry["forecasts"]).reshape(shape)
        return {
            origin - first: row
            for origin, row in zip(entry["origins"], rows, strict=True)
            if origin <= valid_until and origin - first in series.origins[:-1]
        }

    def _fingerprint(self, first: int) -> Floats:
        """Sum each block's demand, its timing, unknown periods, working days and events."""
        series = self._series
        block, place = np.divmod(first + np.arange(len(series.values)), self._stride)
        demand = np.nan_to_num(series.values) * series.unit
        days = series.context.working_days
        columns = (
            demand,
            demand * place,
            np.isnan(series.values),
            np.ones(len(demand)) if days is None else days[: len(demand)],
            *(
                np.pad(row, (0, len(demand)))[: len(demand)]
                for row in series.context.events.values()
            ),
        )
        return np.column_stack([np.bincount(block - block[0], c) for c in columns])
