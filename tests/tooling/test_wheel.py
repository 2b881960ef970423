import ast
import sys
import tomllib
import zipfile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from stack import paths, steps, virtualenv

ROOT = paths.CHECKOUT
PREFIX = "odoo/addons/ddmrp_forecast/"
LEFT_OUT = (".", "benchmarks/", "bin/", "docs/", "pyproject.toml", "tests/tooling/")
LEFT_OUT += ("tests/company/", "tests/lifecycle/")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_wheel_holds_every_tracked_file_of_the_addon(tmp_path):
    build = [sys.executable, "-P", "-m", "hatchling", "build", "-t", "wheel", "-d"]
    steps.run([*build, tmp_path], cwd=ROOT)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    assert packed == {
        PREFIX + name
        for name in steps.run(listing, cwd=ROOT).split("\0")
        if (ROOT / name).is_file() and not name.startswith(LEFT_OUT)
    }
    assert PREFIX + "__manifest__.py" in packed


def test_wheel_asks_for_the_libraries_that_the_manifest_needs():
    manifest = ast.literal_eval((ROOT / "__manifest__.py").read_text())
    needed = map(canonicalize_name, manifest["external_dependencies"]["python"])
    assert set(needed) <= {Requirement(text).name for text in PROJECT["dependencies"]}


def test_every_requirement_is_pinned_to_a_version_that_it_allows():
    pins = dict(pin.split("==") for pin in virtualenv.pins("run"))
    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for requirement in map(Requirement, group):
            assert pins[requirement.name] in requirement.specifier
