"""Red zones for products that come in whole units.

`ddmrp` orders when net flow is strictly below the top of yellow. So a top of yellow
of 0.3 acts as 1.
"""

import math
from dataclasses import replace

import numpy as np

from .buffer import Buffer, Choice
from .distribution import PRECISION


def round_up(quantity: float) -> float:
    """The next whole number, unless `quantity` is above one only by a rounding error."""
    return float(math.ceil(quantity - min(PRECISION * quantity, 0.01)))


def rounded(buffer: Buffer, choice: Choice) -> Choice:
    """Round a red zone up, or to the cheaper neighbour under a rule of cost."""
    above = round_up(choice.quantity)
    if buffer.sizing.method != "monte_carlo" or choice.cost is None:
        return replace(choice, quantity=above)
    candidates = np.array([math.floor(choice.quantity), above])
    return replace(
        choice, quantity=float(candidates[choice.cost(candidates)[2].argmin()])
    )
