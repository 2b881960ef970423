"""The orders behind a measured lead time."""

from . import measured_order
