from datetime import date

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast.engine import (
    EngineError,
    abc_classes,
    classify,
    forecast,
    xyz_class,
)
from odoo.addons.ddmrp_forecast.engine.history.classes import demand_pattern

MONDAY = date(2024, 1, 1)


def test_published_example():
    history = [int(digit) for digit in "111013330100001113330000"]
    pattern = demand_pattern(history)
    assert pattern.adi == pytest.approx(1.7143, abs=5e-5)
    assert pattern.cv2 == pytest.approx(0.2840, abs=5e-5)
    assert pattern.demand_class == "intermittent"


@pytest.mark.parametrize(
    ("cycle", "expected"),
    [
        ([9, 10, 11], "smooth"),
        ([9, np.nan, np.nan], "smooth"),
        ([1, 2, 40], "erratic"),
        ([5, 0, 6, 0], "intermittent"),
        ([1, 0, 40, 0], "lumpy"),
        ([0], "none"),
    ],
)
def test_classes(cycle, expected):
    assert demand_pattern(cycle).demand_class == expected
    assert forecast([cycle * 8], 1, 1)[0].demand_class == expected


@pytest.mark.parametrize(
    ("history", "expected"),
    [
        ([7], "x"),
        ([0.1, 0.3, np.nan], "x"),  # exactly 0.5
        ([1, 3.1], "y"),
        ([0, 2, -9, 2], "y"),  # exactly 1
        ([0, 0, 2], "z"),
        ([0, -1, np.nan], "none"),
        ([], "none"),
    ],
)
def test_xyz(history, expected):
    assert xyz_class(history) == expected


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([5, 80, 15], "cab"),  # limits met, not crossed
        ([0.05, 0.8, 0.15], "cab"),
        ([79, 12, 6, 3], "aabc"),
        ([99, 1], "ac"),
        ([70, 10, 10, 10], "aaaa"),
        ([3] * 40, "a" * 40),
        ([0, 5, -2, np.nan], "cacc"),
        ([0, 0], "cc"),
        ([], ""),
    ],
)
def test_abc(values, expected):
    assert abc_classes(values) == list(expected)


@pytest.mark.parametrize(
    ("daily", "expected"),
    [
        ([70, 0, 0, 0, 0, 0, 0] * 9, ("smooth", "x")),
        ([10] * 14 + [900] * 6, ("smooth", "x")),  # the open week
        ([0] * 405 + [10] * 15, ("smooth", "x")),  # launched on a Sunday
        ([9000] + [0] * 699 + [10] * 728, ("smooth", "x")),
        ([10] * 10 + [np.nan] * 30 + [10] * 9, ("smooth", "x")),
        (([1] * 14 + [40] * 7) * 9, ("erratic", "z")),
        (([5] + [0] * 13) * 9, ("intermittent", "y")),
        ([0, 0, 5] + [0] * 60, ("intermittent", "z")),
        (([1] + [0] * 20 + [40] + [0] * 20) * 5, ("lumpy", "z")),
        ([10] * 70 + [0] * 728, ("none", "none")),
        ([0] * 7 + [5, 5], ("none", "none")),
        ([], ("none", "none")),
    ],
)
def test_classify_by_closed_weeks(daily, expected):
    assert classify(daily, MONDAY) == expected


@pytest.mark.parametrize("day", range(1, 8))
def test_classify_from_any_weekday(day):
    start = MONDAY.replace(day=day)
    to_sunday = 15 - day
    assert classify([10] * to_sunday + [900] * 6, start) == ("smooth", "x")
    assert classify([10] * (7 - day), start) == ("none", "none")


@pytest.mark.parametrize("values", [["many"], [[1, 2]], [np.inf], 3])
def test_bad_input_is_refused(values):
    for function in (xyz_class, abc_classes, lambda daily: classify(daily, MONDAY)):
        with pytest.raises(EngineError, match="number"):
            function(values)
