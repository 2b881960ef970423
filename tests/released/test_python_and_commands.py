"""Every released Python name, command and flag is still there."""

import pytest

from odoo.addons.ddmrp_forecast.tests.released import commands, python_names, snapshots

from stack import paths


def version(file):
    return file.parent.name


@pytest.mark.parametrize("file", snapshots.files("python"), ids=version)
def test_released_python_names_and_calls_are_kept(file):
    released = snapshots.read(file)
    assert "forecast" in released["engine"]
    breaks = snapshots.breaks(released, python_names.today(released))
    assert not breaks, "\n".join([*breaks, "aliases.py keeps old names working."])


@pytest.mark.parametrize("file", snapshots.files("commands"), ids=version)
def test_released_commands_and_flags_are_kept(file):
    released = snapshots.read(file)
    assert "--history" in released["bin/demo"]
    breaks = snapshots.breaks(released, commands.describe(paths.CHECKOUT))
    assert not breaks, "\n".join(breaks)
