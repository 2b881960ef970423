"""System packages: install the missing ones, or say which they are."""

import os
import shutil

from . import paths
from .steps import SetupError, locked, run, say, step

_PROGRAMS = {
    "chromium": ("chromium", "chromium-browser", "google-chrome"),
    "poppler-utils": ("pdftotext",),
}


def require(*packages: str) -> None:
    """Install those of the Debian packages whose program is not on the PATH."""
    if _missing(packages):
        with locked(paths.cache() / "system-packages"):
            if missing := _missing(packages):
                install(*missing)


def install(*packages: str) -> None:
    names = " ".join(packages)
    advice = f"Cannot install {names}. Ask for: sudo apt-get install {names}"
    if not shutil.which("apt-get"):
        raise SetupError(f"Install {names} with this system's package manager.")
    sudo = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "--yes"]
    apt += ["-o", "DPkg::Lock::Timeout=300"]
    with step(f"Installing {names}"):
        try:
            run([*apt, "update"])
        except SetupError as error:
            # The update fails if one source is broken, but the other sources may be enough.
            say(str(error))
        try:
            run([*apt, "install", "--no-install-recommends", *packages])
        except SetupError as error:
            raise SetupError(f"{error}\n{advice}") from error


def program(package: str) -> str | None:
    """Return the path of the package's program, if it is installed."""
    found = map(shutil.which, _PROGRAMS.get(package, (package,)))
    return next(filter(None, found), None)


def _missing(packages: tuple[str, ...]) -> list[str]:
    return [package for package in packages if not program(package)]
