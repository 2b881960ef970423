"""The Python environment, shared by the checkouts that have the same pins."""

import importlib.util
import sys
from pathlib import Path

from . import paths, system
from .steps import locked, remove, run, step

_PINS = paths.CHECKOUT / "bin" / "requirements"


def pins(group: str) -> list[str]:
    lines = (_PINS / f"{group}.txt").read_text().splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def ensure(*, test_tools: bool) -> Path:
    """Return the environment's folder, with the pinned packages installed."""
    key = paths.digest(sys.base_prefix, sys.version_info[:2], pins("run"), pins("test"))
    folder = paths.cache() / f"venv-{key}"
    return _ensure(folder, ("run", "test") if test_tools else ("run",))


def ensure_peers() -> Path:
    """Return the separate environment of the libraries that bin/bench measures."""
    key = paths.digest(sys.base_prefix, sys.version_info[:2], pins("peers"))
    return _ensure(paths.cache() / f"peers-{key}", ("peers",))


def ensure_browser() -> Path:
    """Return the separate environment in which bin/screenshots drives Chromium."""
    key = paths.digest(sys.base_prefix, sys.version_info[:2], pins("browser"))
    return _ensure(paths.cache() / f"browser-{key}", ("browser",))


def _ensure(folder: Path, groups: tuple[str, ...]) -> Path:
    for group in groups:
        mark = folder / f"{group}.installed"
        if mark.exists():
            continue
        with locked(folder):
            if not mark.exists():
                _install(folder, group, first=group == groups[0])
                mark.touch()
    return folder


def _install(folder: Path, group: str, *, first: bool) -> None:
    # An environment cannot be moved, so it is built in place. After an interruption,
    # all packages of the group are installed again, from pip's own cache.
    if first:
        if not importlib.util.find_spec("ensurepip"):
            system.install("python3-venv")
        remove(folder)
    with step(f"Installing {len(pins(group))} Python packages ({group}.txt)"):
        if first:
            run([Path(sys.executable).resolve(), "-m", "venv", folder])
        pip = [str(folder / "bin" / "python"), "-I", "-m", "pip", "install"]
        # The pins are complete, and the add-ons ask for an "odoo" that pip lacks.
        pip += ["--no-deps", "--ignore-installed", "--no-compile", "--quiet"]
        run([*pip, "--requirement", _PINS / f"{group}.txt"])
