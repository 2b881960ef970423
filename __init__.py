import os

# OpenBLAS starts a thread a core when it is loaded, which can take a worker past its
# memory limit. This reaches scipy's copy, and numpy's unless it is loaded already.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from . import aliases, models, report, wizards
from .hooks import uninstall_hook

aliases.install()

__all__ = ["models", "report", "uninstall_hook", "wizards"]
