import numpy as np
import pytest

from odoo.addons.ddmrp_forecast.engine import forecast
from odoo.addons.ddmrp_forecast.engine.classes import demand_pattern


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
