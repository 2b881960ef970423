"""Odoo runs a migration only if its version lies above the database's, up to the manifest's."""

import ast

from odoo.addons.ddmrp_forecast.tests.released import snapshots

from stack import lifecycle, paths

RELEASED = [file.parent.name for file in snapshots.files("odoo")]


def number(version):
    return tuple(map(int, version.split(".")))


def test_each_released_commit_has_its_snapshots():
    assert len(lifecycle.released_commits()) == len(RELEASED)


def test_an_upgrade_from_the_first_release_runs_every_migration():
    manifest = ast.literal_eval((paths.CHECKOUT / "__manifest__.py").read_text())
    present = number(manifest["version"])
    assert present >= max(map(number, RELEASED))
    for script in paths.CHECKOUT.glob("migrations/*/*.py"):
        assert min(map(number, RELEASED)) < number(script.parent.name) <= present, (
            script
        )
        assert script.name.startswith(("pre-", "post-", "end-")), script
