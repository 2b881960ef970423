"""A released name for `workers`."""

from .workers import run

__all__ = ["run"]
