"""Importing history, and reviewing it."""

from . import import_file
from . import import_history
from . import import_item
from . import standard_import
from . import override_import
from . import review
from . import review_period
from . import history_move
