import os
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from stack import databases, odoo_source, paths, postgres, runtime, steps, system


def test_interrupted_build_starts_again_from_nothing(tmp_path):
    def interrupted(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    target = tmp_path / "target"
    with pytest.raises(KeyboardInterrupt):
        steps.build_folder(target, interrupted)
    assert not target.exists()
    steps.build_folder(target, lambda folder: (folder / "whole").touch())
    assert os.listdir(target) == ["whole"]


def test_commands_that_race_build_once(tmp_path):
    builds = []

    def build(folder):
        builds.append(steps.run(["sleep", "0.1"]))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(steps.build_folder, [tmp_path / "target"] * 4, [build] * 4))
    assert len(builds) == 1


def test_checkouts_share_the_cache_but_not_their_state(monkeypatch, tmp_path):
    cache, state = paths.cache(), paths.state()
    monkeypatch.setattr(paths, "CHECKOUT", tmp_path)
    assert paths.cache() == cache
    assert paths.state() != state


def test_package_that_cannot_be_installed_is_named(monkeypatch, tmp_path):
    for name in ("apt-get", "chromium"):
        (tmp_path / name).write_text("#!/bin/sh\nexit 100\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(steps.SetupError, match="sudo apt-get install wkhtmltopdf$"):
        system.require("chromium", "wkhtmltopdf")


def odoo_copy(folder, major=19):
    (folder / "odoo").mkdir(parents=True)
    (folder / "odoo" / "release.py").write_text(f"version_info = ({major}, 0, 0)\n")
    return folder


def test_own_odoo_is_used(monkeypatch, tmp_path):
    monkeypatch.setenv("DDMRP_FORECAST_ODOO", str(odoo_copy(tmp_path / "own")))
    assert odoo_source.ensure() == tmp_path / "own"


def test_own_odoo_must_be_odoo_19(monkeypatch, tmp_path):
    monkeypatch.setenv("DDMRP_FORECAST_ODOO", str(tmp_path / "own"))
    with pytest.raises(steps.SetupError, match="not a copy of Odoo"):
        odoo_source.ensure()
    odoo_copy(tmp_path / "own", major=18)
    with pytest.raises(steps.SetupError, match="not Odoo 19.0"):
        odoo_source.ensure()


def test_odoo_is_cloned_shallowly_away_from_debian(monkeypatch, tmp_path):
    origin = odoo_copy(tmp_path / "origin")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com"]
    git += ["-c", "commit.gpgsign=false"]
    commit = ["commit", "--allow-empty", "--no-verify", "-m", "Change"]
    for arguments in (["init", "-b", "19.0"], ["add", "."], commit, commit):
        subprocess.run([*git, *arguments], cwd=origin, check=True, capture_output=True)
    monkeypatch.setattr("platform.freedesktop_os_release", lambda: {"ID": "fedora"})
    monkeypatch.setenv("DDMRP_FORECAST_ODOO_GIT", origin.as_uri())
    clone = odoo_source.ensure()
    assert (clone / "odoo" / "release.py").exists()
    assert steps.run(["git", "rev-list", "--count", "HEAD"], cwd=clone) == "1\n"


def test_postgres_address_becomes_variables():
    assert postgres._variables("postgresql://me:p%40ss@localhost:5433") == {
        "PGHOST": "localhost",
        "PGPORT": "5433",
        "PGUSER": "me",
        "PGPASSWORD": "p@ss",
    }
    assert postgres._variables("postgresql://?host=/run/pg") == {"PGHOST": "/run/pg"}


@pytest.mark.parametrize("address", ["localhost", "postgresql://localhost:port"])
def test_bad_postgres_address_is_explained(address):
    with pytest.raises(steps.SetupError, match="must look like"):
        postgres._variables(address)


def test_socket_fits_under_a_deep_cache():
    first, second = (postgres._socket_folder(Path("/", c * 200)) for c in "ab")
    assert first != second
    assert len(str(first / ".s.PGSQL.5432")) < 100


def test_busy_port_is_passed_over():
    with socket.create_server((runtime.LOOPBACK, 0)) as server:
        busy = server.getsockname()[1]
        assert runtime.free_port(busy) != busy
    assert runtime.free_port(busy) == busy


@pytest.mark.parametrize(
    "name, upgrade",
    [
        ("models/buffer.py", True),
        ("views/buffer.xml", True),
        ("security/ir.model.access.csv", True),
        ("tests/test_buffer.py", False),
        ("static/src/chart.xml", False),
        ("README.md", False),
    ],
)
def test_only_installed_source_calls_for_an_upgrade(tmp_path, name, upgrade):
    file = tmp_path / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("before")
    before = databases.source_fingerprint(tmp_path)
    file.write_text("after")
    assert (databases.source_fingerprint(tmp_path) != before) == upgrade
