import pytest
from hypothesis import settings

# The same examples on every run, and no clock: a busy machine fails no test.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def one_slow_origin(monkeypatch):
    """Spare the slow methods most of their backtest: every origin is another fit."""
    engine = "odoo.addons.ddmrp_forecast.engine"
    monkeypatch.setattr(f"{engine}.forecasting.origins._MOST_ORIGINS", 1)
