"""What every feature uses: access checks, transactions, failures and bulk work."""

from . import guard
from . import exports
from . import net_flow
