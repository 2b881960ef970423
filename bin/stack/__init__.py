"""Set up and run Odoo for this checkout, with the standard library alone.

Every step takes a lock and leaves a mark when it is complete. A step that finds its
mark does nothing. docs/development.md describes the result.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 - this runs on whatever python3 is
    sys.exit("Python 3.11 or later is needed as python3.")
