"""The base of the wizards that work in the background, and applying their results."""

from . import background
from . import apply
from . import res_config_settings
