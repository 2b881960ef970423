"""The name that `workers` had in release 1."""

from .workers import run

__all__ = ["run"]
