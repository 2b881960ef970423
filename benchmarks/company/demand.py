"""What customers ask for, before and during a history."""

from .catalogue import Item
from .company import Company

# In an untidy company, a product sells on this share of the working days.
SELLING_DAYS = 0.35


def expected(company: Company, item: Item, day: int) -> float:
    """Return the demand that a right forecast gives for a day."""
    launched = item.launch is None or day >= item.launch
    ended = item.end is not None and day > item.end
    if not company.is_worked(day) or not launched or ended:
        return 0
    first, last, change = item.override or (0, 0, 0)
    return item.rate * (1 + change * (first <= day <= last))


def sales(company: Company, item: Item, day: int) -> float:
    """Return the day's demand. Unless the company is calm, it comes in lumps."""
    mean = expected(company, item, day)
    if company.calm or not mean:
        return mean
    random = company.random("sales", item.key, day)
    # Each order of a product that is bought to order costs a purchase and a receipt.
    often = SELLING_DAYS / (4 if item.kept_by == "route" else 1)
    if random.random() > often:
        return 0
    return round(random.gammavariate(3, mean / SELLING_DAYS / 3))
