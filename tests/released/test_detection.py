"""The comparison with a release reports what breaks a caller, and lets additions pass."""

import pytest

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.tests.released import python_names, snapshots

CALL = "(history, horizon=7, *, method='auto')"


def problems(old, new):
    return snapshots.breaks({"module": {"name": old}}, {"module": {"name": new}})


@pytest.mark.parametrize(
    "new, problem",
    [
        ("(series, horizon=7, *, method='auto')", "has lost the argument history"),
        (
            "(history, step=1, horizon=7, *, method='auto')",
            "has moved the argument horizon",
        ),
        ("(history, *, horizon=7, method='auto')", "has moved the argument horizon"),
        (
            "(history, /, horizon=7, *, method='auto')",
            "no longer takes history by name",
        ),
        (
            "(history, horizon=8, *, method='auto')",
            "has changed the default of horizon",
        ),
        ("(history, horizon=7, *, method)", "has changed the default of method"),
        ("(history, horizon=7, *, method='auto', seed)", "needs the new argument seed"),
        ("", "can no longer be called"),
        (None, "is gone"),
    ],
)
def test_a_broken_call_is_reported(new, problem):
    assert f"module: name {problem}" in problems(CALL, new)


@pytest.mark.parametrize(
    "old, new",
    [
        (CALL, "(history, horizon=7, step=1, *, seed=0, method='auto')"),
        (CALL, "(history=None, horizon=7, method='auto', **more)"),
        ("selection day week", "selection day month week"),
    ],
)
def test_an_addition_passes(old, new):
    assert not problems(old, new)


def test_a_lost_value_type_or_relation_is_reported():
    assert problems("selection day week", "selection day") == [
        "module: name has lost week"
    ]
    assert problems("many2one res.users", "many2one res.partner")
    assert problems("float", "integer")


def test_a_change_to_the_real_engine_is_reported(monkeypatch, tmp_path):
    names = {"engine": {"zones", "Outlook", "METHODS"}, "engine.gone": set()}
    snapshot = python_names.describe(names) | {"engine.gone": {}}
    snapshots.write(tmp_path / "python.ini", snapshot)
    released = snapshots.read(tmp_path / "python.ini")
    monkeypatch.delattr(engine, "zones")
    monkeypatch.delitem(engine.METHODS, "wss")
    monkeypatch.setattr(engine.Outlook, "to_dict", lambda self, version: {})
    assert snapshots.breaks(released, python_names.today(released)) == [
        "engine: METHODS has lost wss",
        "engine: Outlook.to_dict needs the new argument version",
        "engine: zones is gone",
        "engine.gone is gone",
    ]
