"""Where things live: the checkout, the shared cache and the checkout's own state."""

import hashlib
import os
from pathlib import Path

ADDON = "ddmrp_forecast"
CHECKOUT = Path(__file__).resolve().parents[2]


def digest(*parts: object) -> str:
    """Return a short key that changes with any of the parts."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:10]


def cache() -> Path:
    """Return the folder that all of this user's checkouts share."""
    base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return _made(Path(base).absolute() / ADDON)


def checkout_key() -> str:
    return digest(str(CHECKOUT))


def state(*parts: str) -> Path:
    """Return a folder that belongs to this checkout alone."""
    return _made(cache().joinpath("checkouts", checkout_key(), *parts))


def log(name: str) -> Path:
    return state("logs") / f"{name}.log"


def _made(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    return folder
