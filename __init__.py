from . import models, report, wizards
from .hooks import uninstall_hook

__all__ = ["models", "report", "uninstall_hook", "wizards"]
