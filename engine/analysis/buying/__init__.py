"""One order to a vendor: when to place it, and what to put on it.

`terms` and `rhythm` say what the vendor asks, and `items` what each unit is worth. `order`
chooses the units, and `together` does so day after day. `cash` shares a limit among vendors,
and `changes` finds the open orders to hurry, postpone or cancel.
"""

from .assortment import Assortment
from .cash import within_cash
from .items import Items
from .order import Proposal, fill_to_target, propose
from .terms import VendorTerms
from .together import project_together

__all__ = [
    "Assortment",
    "Items",
    "Proposal",
    "VendorTerms",
    "fill_to_target",
    "project_together",
    "propose",
    "within_cash",
]
