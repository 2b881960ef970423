"""The company's settings."""

from . import res_config_settings
