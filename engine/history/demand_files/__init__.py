"""Read demand history from files, in the forms that people and programs keep it.

A file passes through these modules, and `reading` calls them in this order:

1. `formats` opens it, with one module for each format, and gives a `grid` of cells.
2. `pivots` flattens a pivot table, and `header` finds the headings, which make it a `table`.
3. `layouts` and `candidates` find the columns of items, dates and quantities.
4. `groups` completes the rows of a grouped report.
5. `demand` reads the cells. It uses `quantities`, `units` and `timeline`, and `kinds` and
   `subtotals` to decide which rows are demand.

Where there are several candidates, `scoring` has the rule that chooses among them. The
vocabulary is in `words`, `headings` and `kind_words`.
"""

from .findings import DemandFileError, FileCode, Finding
from .kinds import RowKind
from .demand import Reading
from .reading import inspect_demand, read_demand

__all__ = [
    "DemandFileError",
    "FileCode",
    "Finding",
    "Reading",
    "RowKind",
    "inspect_demand",
    "read_demand",
]
