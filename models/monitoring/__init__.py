"""Scores, exceptions, the overview and what a vendor's lateness costs."""

from . import score
from . import accuracy
from . import override
from . import verdict
from . import exception
from . import doubts
from . import activities
from . import month
from . import own_usage
from . import stock_value
from . import overview
from . import trends
from . import portfolio
from . import res_partner
