"""Holt's linear method: smoothing with a trend that does not level off."""

from collections.abc import Sequence

from ..series import Series
from .base import Method, Prediction
from .kernel import Grid
from .smoothing import TREND_PERIODS, Family
from .stretches import split

_FAMILY = Family(
    Grid(alphas=(0.02, 0.06, 0.12, 0.2, 0.35, 0.5, 0.7, 0.95), betas=(0.0, 0.03, 0.2)),
    drift=1.0,
)


def _predict(batch: Sequence[Series]) -> list[Prediction]:
    pairs = zip(batch, _FAMILY.predict(list(map(split, batch))), strict=True)
    return [prediction.needing(series, TREND_PERIODS) for series, prediction in pairs]


HOLT = Method(_predict, fallback="damped")
