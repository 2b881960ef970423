"""The words about a buffer's history."""

from typing import Any

from odoo.tools import LazyTranslate

_lt = LazyTranslate(__name__)

FINDINGS: dict[str, Any] = {
    "booked_late": _lt(
        "The sales of %(days)s seem to be booked in one lump of %(quantity)s. "
        "The forecast and the red zone treat those days as unknown."
    ),
    "not_booked": _lt(
        "Nothing has been booked for %(days)s, although this item sells on most days and "
        "is in stock. For now, the forecast treats those days as unknown."
    ),
}

# What a move means for a buffer: first what counts, then what is left out.
KINDS = [
    ("delivery", "Delivered to a customer"),
    ("till", "Sold at a till, booked later"),
    ("till_open", "Sold at a till, not booked yet"),
    ("consumption", "Used in production"),
    ("transfer", "Sent to another location"),
    ("used_elsewhere", "Set aside, and used later"),
    ("scrap", "Scrapped"),
    ("shipped_again", "Shipped again after a return"),
    ("overdue", "Wanted, not shipped yet"),
    ("lost", "Cancelled for lack of stock"),
    ("return", "Returned into the buffer"),
    ("leftover", "Came back unused"),
    ("imported", "Imported history"),
    ("borrowed", "Borrowed history"),
    ("closed_day", "Moved from a closed day to a working day"),
    ("other_period", "Counts in the period in which it was sold, wanted or sent out"),
    ("replaced", "Replaced by imported or borrowed history"),
    ("to_order", "Supplied for this order, not from stock"),
    ("cancelled", "Cancelled while there was stock"),
    ("returned_elsewhere", "Returned, but not into the buffer"),
    ("other_return", "Return of goods that did not count here"),
    ("return_left_out", "Return: the settings do not subtract it"),
    ("scrap_left_out", "Scrap: the settings do not count it"),
    ("excluded", "Excluded from the ADU"),
    ("to_vendor", "Returned to a vendor"),
    ("sent_back", "Sent back to where it came from"),
    ("relocated", "Relocated or set aside, not used"),
    ("unbuilt", "Taken apart"),
    ("repaired", "The item of a repair"),
    ("count", "Count correction or loss"),
    ("within", "Moved within the buffer"),
    ("supply", "Supply"),
]
