import pytest

from stack import cli, odoo_log, odoo_tests, plain_tests
from stack.tally import Tally

TESTS = "odoo.addons.ddmrp_forecast.tests.test_a"
START = ("INFO", TESTS, "Starting TestA.test_one ...")
END = ("INFO", "odoo.tests.result", "0 failed, 0 error(s) of 1 tests when loading")


def read(*records):
    return odoo_log.read(
        "".join(
            f"2026-01-05 10:00:00,000 7 {level} db {logger}: {message} \n"
            for level, logger, message in records
        )
    )


@pytest.mark.parametrize(
    "level, message, expected",
    [
        ("INFO", "Anything else", Tally(1, 0)),
        ("INFO", "skipped TestA.test_one : Chrome executable not found", Tally(0, 1)),
        ("ERROR", "FAIL: TestA.test_one\nTraceback", Tally(0, 1)),
        ("ERROR", "FAIL: Subtest TestA.test_one (row=1)\nTraceback", Tally(0, 1)),
        ("ERROR", "ERROR: TestA.test_one\nTraceback", Tally(0, 1)),
    ],
)
def test_odoo_outcomes(level, message, expected):
    log = read(START, (level, TESTS, message), END)
    assert odoo_tests.count(log, succeeded=True) == expected
    assert len(log.problems) == expected.failed


@pytest.mark.parametrize("outcome", ["ERROR:", "skipped"])
def test_class_that_could_not_be_set_up_fails(outcome):
    record = ("INFO", "odoo.tests.suite", f"{outcome} setUpClass ({TESTS}.TestB)")
    assert odoo_tests.count(read(START, record, END), succeeded=True) == Tally(1, 1)


def test_odoo_that_dies_or_reports_failure_fails():
    assert odoo_tests.count(read(START), succeeded=True).failed == 1
    assert odoo_tests.count(read(START, END), succeeded=False).failed == 1


def test_warning_is_shown_once():
    warning = ("WARNING", "odoo.addons.ddmrp_forecast.models", "Careful")
    assert read(warning, warning).problems == ["WARNING ddmrp_forecast.models: Careful"]


def test_pytest_skip_fails():
    cases = "".join(
        f"<testcase>{child}</testcase>"
        for child in ("", "<skipped/>", "<failure/>", "<error/>")
    )
    assert plain_tests.count(f"<testsuite>{cases}</testsuite>") == Tally(1, 3)


def test_filter_that_matches_nothing_fails(capsys):
    assert cli.test(["no-such-file"]) == 1
    assert capsys.readouterr().out.endswith("\n0 passed, 1 failed\n")


def test_companion_classes_choose_the_second_database():
    plain = "class TestA(Case): ...\n"
    companion = '@tagged("post_install", "companions")\nclass TestB(Case): ...\n'
    assert odoo_tests.templates(plain) == {"base"}
    assert odoo_tests.templates(companion) == {"companions"}
    assert odoo_tests.templates(plain + companion) == {"base", "companions"}


LOADING = ("INFO", "odoo.modules.loading", "Loading module ddmrp_forecast (34/34)")
LOADED = ("INFO", "odoo.modules.loading", "Modules loaded.")
LABELS = ("WARNING", "odoo.addons.base.models.ir_model", "Two fields have one label")
STYLES = ("WARNING", "odoo.addons.base.models.assetsbundle", "Undefined variable")


@pytest.mark.parametrize(
    "records, failed",
    [
        ((LOADING, LABELS, LOADED), 1),
        ((LOADING, LOADED, STYLES), 1),
        ((LABELS, LOADING, LOADED, LABELS), 0),
    ],
)
def test_broken_styles_and_warnings_at_install_fail(records, failed):
    log = read(*records, START, END)
    assert odoo_tests.count(log, succeeded=True) == Tally(1, failed)


def test_only_single_tests_are_timed():
    names = ("", ".test_a.TestA", ".test_a.TestA.test_one")
    lines = "".join(f"\n\tddmrp_forecast{name}: 2.50s 9 queries" for name in names)
    log = read(("DEBUG", "odoo.tests.stats", f"Detailed Tests Report:{lines}"))
    assert log.timings == [(2.5, "test_a.TestA.test_one")]
