"""Odoo itself: the user's own copy, else Debian's package, else a shallow clone."""

import os
import platform
from pathlib import Path

from . import paths, system
from .steps import SetupError, build_folder, remove, run, say, step

_SERIES = "19.0"
_PACKAGE = "odoo-19"
_PACKAGE_VERSION = "19.0.0+dfsg-1"
_REPOSITORY = "https://github.com/odoo/odoo.git"
_KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
# Debian's Odoo has relative links to the files of these packages.
_LINKED_PACKAGES = (
    "fonts-font-awesome",
    "fonts-roboto-unhinted",
    "libjs-jquery",
    "libjs-jquery-form",
    "libjs-underscore",
)
_DEBIAN_ROOT = "usr/lib/python3/dist-packages"
_LEFT_OUT = "odoo/addons/mail/static/lib/selfie_segmentation/selfie_segmentation.js"


def ensure() -> Path:
    """Return the folder that holds the ``odoo`` package."""
    if own := os.environ.get("DDMRP_FORECAST_ODOO"):
        return _checked(Path(own).expanduser().resolve())
    key = paths.digest(_PACKAGE_VERSION, _LINKED_PACKAGES, _SERIES)
    folder = build_folder(paths.cache() / f"odoo-{key}", _fetch)
    clone = folder / "clone"
    return clone if clone.exists() else folder / _DEBIAN_ROOT


def _checked(folder: Path) -> Path:
    release = folder / "odoo" / "release.py"
    if not release.is_file():
        raise SetupError(f"{folder} is not a copy of Odoo: it has no odoo/release.py.")
    if f"version_info = ({_SERIES.replace('.', ', ')}," not in release.read_text():
        raise SetupError(f"{folder} is not Odoo {_SERIES}.")
    return folder


def _fetch(folder: Path) -> None:
    try:
        _unpack_debian(folder)
    except SetupError as error:
        say(f"Odoo is not available from Debian's archive. {error}")
        _clone(folder / "clone")


def _debian_archive() -> tuple[str, str]:
    """Return this machine's own Debian mirror and suite."""
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        release = {}
    if release.get("ID") != "debian":
        raise SetupError("This system is not Debian.")
    suites = (release.get("VERSION_CODENAME"), "stable", "testing", "sid", "unstable")
    listing = ["apt-get", "indextargets", "--no-release-info", "--format"]
    lines = run([*listing, "$(RELEASE) $(COMPONENT) $(REPO_URI)"]).splitlines()
    for suite in suites:
        for line in lines:
            if line.startswith(f"{suite} main "):
                return line.split()[2], line.split()[0]
    raise SetupError("apt's sources name no Debian mirror.")


def _unpack_debian(folder: Path) -> None:
    """Download and unpack the packages. A private apt state keeps the system unchanged."""
    mirror, suite = _debian_archive()
    private = folder / "apt"
    for name in ("lists/partial", "cache", "parts"):
        (private / name).mkdir(parents=True)
    (private / "sources.list").write_text(
        "".join(
            f"deb [signed-by={_KEYRING}] {mirror} {name} main\n"
            for name in sorted({suite, "sid"})
        )
    )
    apt = ["apt-get", "-o", "Acquire::Retries=3"]
    for option, name in (
        ("Etc::SourceList", "sources.list"),
        ("Etc::SourceParts", "parts"),
        ("State::Lists", "lists"),
        ("Cache", "cache"),
    ):
        apt += ["-o", f"Dir::{option}={private / name}"]
    with step("Downloading Odoo from Debian's archive (130 MB)"):
        run([*apt, "update"])
        linked = [f"{name}/{suite}" for name in _LINKED_PACKAGES]
        run([*apt, "download", *linked], cwd=private)
        try:
            run([*apt, "download", f"{_PACKAGE}={_PACKAGE_VERSION}"], cwd=private)
        except SetupError:
            say(f"  {_PACKAGE_VERSION} is not to be had; trying the current version.")
            run([*apt, "download", _PACKAGE], cwd=private)
    with step("Unpacking Odoo"):
        for package in private.glob("*.deb"):
            run(["dpkg-deb", "--extract", package, folder])
    remove(private)
    placeholder = folder / _DEBIAN_ROOT / _LEFT_OUT
    if not placeholder.exists():
        placeholder.parent.mkdir(parents=True, exist_ok=True)
        placeholder.write_text("// Debian leaves this library out.\n")


def _clone(folder: Path) -> None:
    repository = os.environ.get("DDMRP_FORECAST_ODOO_GIT") or _REPOSITORY
    system.require("git")
    with step(f"Cloning Odoo {_SERIES} from {repository}"):
        try:
            run(["git", "clone", "--depth=1", "--branch", _SERIES, repository, folder])
        except SetupError as error:
            raise SetupError(
                f"{error}\nIf you have Odoo {_SERIES}, name its folder in "
                "DDMRP_FORECAST_ODOO."
            ) from error
    _checked(folder)
