"""Demand history from CSV and XLSX files, in the forms that people keep it."""

from .findings import DemandFileError, FileCode, Finding
from .reading import Reading, inspect_demand, read_demand

__all__ = [
    "DemandFileError",
    "FileCode",
    "Finding",
    "Reading",
    "inspect_demand",
    "read_demand",
]
