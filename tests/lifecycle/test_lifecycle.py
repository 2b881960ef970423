"""The database that build.py made is upgraded, loses the add-on and gets it back.

Each class is one stage, and starts from where the one before it ended.
"""

import json
import os
from pathlib import Path

import build
import pytest
from build import ADDON, BORN_OPTED_IN, CLASSIC, OPTED_IN, buffers, every, figures
from freezegun import freeze_time

from odoo.modules.module import get_manifest
from odoo.modules.registry import Registry

from stack import paths

NOTED = json.loads(build.SNAPSHOTS.read_text())
FORECAST = [name for name in OPTED_IN + BORN_OPTED_IN if name != "held"]


@pytest.fixture(scope="module")
def upgraded():
    build.start_odoo()
    with freeze_time(build.NOW):
        Registry.new(build.DATABASE, update_module=True, upgrade_modules=[ADDON])


@pytest.fixture(scope="module")
def uninstalled(upgraded):
    build.press("uninstall")


@pytest.fixture(scope="module")
def reinstalled(uninstalled):
    with build.transaction() as env:
        before = figures(env)
    build.press("install")
    return before


@pytest.fixture(scope="module")
def adjustment_installed(reinstalled):
    build.press("install", "ddmrp_adjustment")


@pytest.fixture
def env():
    with build.transaction() as env:
        yield env


def only(names, figures):
    return {name: figures[name] for name in names}


def recompute(buffer):
    buffer._calc_adu()
    buffer.refresh_buffer()


def forecast_again(env):
    buffer = buffers(env)["auto"]
    buffer.adu_calculation_method = env.ref(f"{ADDON}.adu_method_auto")
    buffer.red_zone_method = "expected_cost"
    buffer.run_forecast()
    return buffer


class TestInstall:
    def test_no_buffer_changes(self):
        assert NOTED["installed"] == NOTED["before"]

    def test_use_changes_only_the_buffers_that_opted_in(self):
        before, used = NOTED["before"], NOTED["used"]
        assert {name for name in before if used[name] != before[name]} == set(OPTED_IN)


@pytest.mark.usefixtures("upgraded")
class TestUpgrade:
    def test_the_earlier_code_built_the_database_and_todays_upgraded_it(self, env):
        earlier = Path(os.environ["LIFECYCLE_SOURCE"]).resolve()
        assert NOTED["code"]["folder"] == str(earlier)
        assert build.installed_code(env) == {
            "folder": str(paths.CHECKOUT),
            "version": get_manifest(ADDON)["version"],
        }

    def test_the_database_has_something_of_everything(self, env):
        assert all(NOTED["stored"].values())
        named = buffers(env)
        assert [n for n in FORECAST if not named[n].forecast_result_id] == [
            "switched-back"
        ]
        assert named["held"].held_result_id
        assert every(env, "mail.activity")
        publishing = every(env, "stock.demand.estimate").forecast_buffer_id
        assert publishing.mapped("name") == ["auto"]

    def test_results_adu_and_zones_stay(self, env):
        assert build.stored(env) == NOTED["stored"]
        assert figures(env) == NOTED["used"]

    def test_every_plain_field_keeps_its_value(self, env):
        assert NOTED["rows"]["ddmrp.forecast.result"]
        for model, rows in build.read_columns(env, NOTED["columns"]).items():
            assert rows == NOTED["rows"][model], model

    def test_the_stored_forecasts_give_the_same_adu_and_zones_later(self, env):
        assert NOTED["later"]["auto"]["adu"] != NOTED["used"]["auto"]["adu"]
        assert build.figures_later(env) == NOTED["later"]

    def test_a_new_run_replaces_the_stored_results(self, env):
        for name in ("auto", "blended", "min-max", "own-method"):
            buffer = buffers(env)[name]
            earlier = buffer.forecast_result_id
            buffer.run_forecast()
            assert buffer.forecast_result_id.id > earlier.id, name
            assert buffer.forecast_result_id.state == "applied", name

    def test_the_stored_results_give_the_same_adu_and_zones(self, env):
        for buffer in only(FORECAST, buffers(env)).values():
            recompute(buffer)
        assert only(FORECAST, figures(env)) == only(FORECAST, NOTED["used"])

    def test_the_stored_results_open(self, env):
        results = every(env, "ddmrp.forecast.result")
        for row in results.read(list(results.fields_get())):
            assert row["forecast_chart"]["series"]
            assert row["forecast_reason"] and row["red_zone_reason"]
            assert "and supply together" not in row["red_zone_breakdown"]
        named = buffers(env)
        assert named["auto"].cost_chart and named["auto"].ahead_chart
        assert named["own-method"].histogram_chart, named["own-method"].forecast_reason

    def test_a_held_result_can_still_be_accepted(self, env):
        buffer = buffers(env)["held"]
        result = buffer.held_result_id
        result.action_accept()
        assert buffer.forecast_result_id == result


@pytest.mark.usefixtures("uninstalled")
class TestUninstall:
    def test_buffers_that_never_opted_in_are_untouched(self, env):
        assert only(CLASSIC, figures(env)) == only(CLASSIC, NOTED["before"])
        assert figures(env)["changed-method"] == NOTED["used"]["changed-method"]

    def test_the_others_have_ddmrps_own_adu_and_zones(self, env):
        names, left = OPTED_IN + BORN_OPTED_IN, figures(env)
        for name, buffer in only(names, buffers(env)).items():
            recompute(buffer)
            assert buffer.adu > 0 and buffer.red_zone_qty > 0, name
        assert only(names, left) == only(names, figures(env))

    def test_they_return_to_their_earlier_method(self, env):
        for name, left in only(OPTED_IN, figures(env)).items():
            assert left["method"] == NOTED["before"][name]["method"], name
        archived = {name for name, left in figures(env).items() if not left["active"]}
        assert archived == {"archived", "new-archived", "classic-archived"}

    def test_the_users_own_methods_stay_and_work(self, env):
        methods = every(env, "product.adu.calculation.method")
        assert not methods.filtered(lambda m: "forecast" in m.name.lower())
        own = methods.filtered(lambda method: method.name.startswith("Own"))
        assert own.mapped("source_future") == [False, False]
        for method, buffer in zip(own, buffers(env).values(), strict=False):
            buffer.adu_calculation_method = method
            assert buffer._calc_adu_past_demand() == pytest.approx(buffer.adu, abs=0.01)
            assert buffer.adu > 0

    def test_nothing_is_left_behind(self, env):
        differences = sorted(set(build.schema(env)) ^ set(NOTED["schema"]))
        assert not differences, "\n".join(differences)
        assert not env["ir.model.data"].search([("module", "=", ADDON)])
        assert not every(env, "mail.activity")
        assert every(env, "stock.demand.estimate").mapped("product_uom_qty") == [777]

    def test_ddmrps_two_jobs_run(self, env):
        active = env["stock.buffer"].search([])
        active.write({"adu": 0, "net_flow_position": 12345})
        for job in ("adu_calculation", "calculation"):
            cron = env.ref(f"ddmrp.ir_cron_ddmrp_{job}_scheduler_action")
            assert not cron.mutually_exclusive_cron_ids.filtered(
                lambda other: "forecast" in other.name.lower()
            )
            cron.ir_actions_server_id.run()
        assert all(buffer.adu > 0 > buffer.net_flow_position for buffer in active)


@pytest.mark.usefixtures("reinstalled")
class TestReinstall:
    def test_no_buffer_changes_or_is_opted_in(self, env, reinstalled):
        assert figures(env) == reinstalled
        assert not every(env, "stock.buffer").filtered("forecast_enabled")

    def test_a_forecast_runs(self, env):
        buffer = forecast_again(env)
        result = buffer.forecast_result_id
        assert (result.state, result.red_zone_method) == ("applied", "expected_cost")
        assert buffer.adu == pytest.approx(result.adu, abs=0.01)
        assert buffer.red_zone_qty == result.red_zone_qty > 0


@pytest.mark.usefixtures("adjustment_installed")
class TestAdjustmentInstalledLater:
    def test_it_wraps_our_methods(self, env):
        addons = [getattr(c, "_module", None) for c in type(env["stock.buffer"]).mro()]
        assert addons.index("ddmrp_adjustment") < addons.index(ADDON)

    def test_each_factor_applies_once(self, env):
        buffer = forecast_again(env)
        plain = [buffer.adu, buffer.red_zone_qty]
        today = dict.fromkeys(
            ["manual_date_start", "manual_date_end"], build.NOW.date()
        )
        factors = env["ddmrp.adjustment"].create(
            [
                {"buffer_id": buffer.id, "adjustment_type": kind, "value": by, **today}
                for kind, by in (("DAF", 1.5), ("RZAF", 2))
            ]
        )
        adjusted = pytest.approx([1.5 * plain[0], 2 * plain[1]], abs=0.02)
        for again in 3 * [buffer.run_forecast, buffer._calc_adu, buffer.refresh_buffer]:
            again()
            assert [buffer.adu, buffer.red_zone_qty] == adjusted, again.__name__
        factors.unlink()
        buffer.run_forecast()
        assert [buffer.adu, buffer.red_zone_qty] == plain
