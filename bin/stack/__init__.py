"""Set up and run Odoo for this checkout, with the standard library alone.

Every step takes a lock, leaves a mark only once it is complete, and returns at
once when it finds that mark. docs/development.md describes the result.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 - this runs on whatever python3 is
    sys.exit("Python 3.11 or later is needed as python3.")
