"""Decide which kinds of row are demand, which are returns, and which do not count.

A stock ledger mixes issues with receipts, and usually writes issues as negative. A sales
register mixes invoices with credit notes, and may write both as positive. So each kind of
row gets an effect, and the signs follow from it: demand comes out positive and returns
negative, however the file writes them.

A kind is a combination of values in the columns that `kind_columns` finds. If no column
tells what happened, the sign of the quantity is the kind.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Floats
from .choices import Choices
from .grid import Ids, Mask
from .kind_columns import KindColumn
from .kind_words import STAGES, Meaning

DEMAND, RETURN, NONE = "demand", "return", "none"
# The names of kinds that have no value of their own in the file.
POSITIVE, NEGATIVE, BLANK = "+", "-", "…"
# A planner cannot be expected to go through more kinds than this.
_MOST_KINDS = 200
# Returns are rarely more than this share of demand. More suggests a stock ledger.
_MOST_RETURNED = 0.5
_COUNTED = (Meaning.DEMAND, Meaning.SILENT, *STAGES)


@dataclass(frozen=True)
class RowKind:
    """One kind of row in a file.

    Args:
        name: Its values in the file, joined by " / ". "+" and "-" stand for the sign.
        effect: "demand", "return" (taken off demand) or "none" (left out).
        rows: The number of its quantities.
        total: Their sum, with the sign that the file gives them.
    """

    name: str
    effect: str
    rows: int
    total: float


@dataclass
class _Kind:
    """A kind while its effect is being decided."""

    labels: list[str]
    meaning: Meaning
    codes: list[int] = field(default_factory=list)
    rows: int = 0
    negatives: int = 0
    positives: int = 0
    total: float = 0
    effect: str = NONE

    @property
    def name(self) -> str:
        return " / ".join(filter(None, self.labels)) or BLANK

    @property
    def moves(self) -> bool:
        """Whether any of its rows has an item and a quantity other than 0."""
        return bool(self.negatives or self.positives)


@dataclass(frozen=True, eq=False)
class Sorting:
    """The kinds of a table, and the factor (1, -1 or 0) for each of its quantities."""

    kinds: tuple[RowKind, ...]
    factors: NDArray[np.int8]
    in_doubt: bool


def sort_rows(
    columns: list[KindColumn],
    quantities: Floats,
    live: Mask,
    named: Mask,
    choices: Choices,
) -> Sorting:
    """Sort the `live` cells of a table into kinds, and give each kind its effect.

    `quantities` is NaN where a cell is no number. `named` flags cells that have an item.
    """
    values = np.where(named, np.nan_to_num(quantities), 0)[live]
    by_status = all(column.is_status for column in columns)
    by_sign = by_status and bool((values < 0).any())
    factors = np.ones(live.shape, np.int8)
    chosen = choices.demand_kinds is not None or choices.return_kinds is not None
    if not (columns or by_sign or chosen):
        return Sorting((), factors, False)
    kinds, codes = _kinds(columns, values, live, by_sign or not columns)
    if len(kinds) > _MOST_KINDS:
        raise choices.refusal("kind_columns", ["a column with fewer values"])
    _mark_reversals(kinds, by_sign)
    in_doubt = _propose(kinds)
    if by_sign:
        in_doubt |= _propose_by_sign(kinds, is_wide=live.shape[1] > 1)
    else:
        in_doubt |= _signs_disagree(kinds)
    # Rows of a type that never has an item are payments, fees or the totals of receipts.
    with_items = np.bincount(codes, np.broadcast_to(named, live.shape)[live])
    for kind in kinds if with_items.any() and not by_status else ():
        if not with_items[kind.codes].any():
            kind.effect = NONE
    if chosen:
        _impose(kinds, choices)
    by_code = np.zeros(codes.max(initial=0) + 1, np.int8)
    direction = _direction([kind for kind in kinds if kind.effect == DEMAND])
    for kind in kinds:
        own = _direction([kind])
        # A reversal that is listed as demand keeps its sign, so that it still cancels out.
        keeps_sign = by_sign or kind.meaning is Meaning.RETURN
        factor = {DEMAND: direction if keeps_sign else own, RETURN: -own, NONE: 0}
        by_code[kind.codes] = factor[kind.effect]
    factors[live] = by_code[codes]
    kinds.sort(key=lambda kind: (-kind.rows, kind.name))
    shown = tuple(RowKind(k.name, k.effect, k.rows, k.total) for k in kinds)
    return Sorting(shown, factors, in_doubt and choices.demand_kinds is None)


def _kinds(
    columns: list[KindColumn], values: Floats, live: Mask, by_sign: bool
) -> tuple[list[_Kind], Ids]:
    """Return the kinds, and for each live cell a code that one of them lists."""
    rows = live.nonzero()[0]
    # A 0 has no sign, so it goes with the majority.
    negative = values < 0 if (values < 0).sum() <= (values > 0).sum() else values <= 0
    codes = (negative & by_sign).astype(np.int64)
    for column in columns:
        keys = codes * (int(column.ids.max()) + 1) + column.ids[rows]
        codes = np.unique(keys, return_inverse=True)[1]
    _codes, firsts, codes = np.unique(codes, return_index=True, return_inverse=True)
    counts, negatives, positives, totals = (
        np.bincount(codes, weights).tolist()
        for weights in (None, values < 0, values > 0, values)
    )
    kinds: dict[str, _Kind] = {}
    for code, first in enumerate(firsts):
        said = [column.values[int(column.ids[rows[first]])] for column in columns]
        if by_sign:
            said.append((NEGATIVE if negative[first] else POSITIVE, Meaning.SILENT))
        kind = _Kind([label for label, _ in said], min(meaning for _, meaning in said))
        kind = kinds.setdefault(kind.name, kind)
        kind.codes.append(code)
        kind.rows += counts[code]
        kind.negatives += int(negatives[code])
        kind.positives += int(positives[code])
        kind.total += totals[code]
    return list(kinds.values()), codes


def _direction(kinds: Sequence[_Kind]) -> int:
    """Return -1 if these kinds are mostly written as negative, and 1 otherwise."""
    balance = sum(kind.positives - kind.negatives for kind in kinds)
    total = sum(kind.total for kind in kinds)
    return -1 if (balance or total) < 0 else 1


def _mark_reversals(kinds: list[_Kind], by_sign: bool) -> None:
    """A cancellation with the opposite sign of a sale takes that sale back, like a return.

    If the sale itself is marked as cancelled too, both rows are simply left out.
    """
    undone = (Meaning.VOID, Meaning.OTHER) if by_sign else (Meaning.VOID,)
    sales = [k for k in kinds if k.meaning in _COUNTED]
    cancelled = [kind for kind in kinds if kind.meaning in undone]
    positive = _direction(sales) > 0
    like_sales = [k for k in cancelled if (k.positives if positive else k.negatives)]
    twins = {tuple(kind.labels[:-1]) for kind in like_sales} if by_sign else set()
    for kind in cancelled if sales else ():
        has_twin = tuple(kind.labels[:-1]) in twins
        if kind.moves and kind not in like_sales and not has_twin:
            kind.meaning = Meaning.RETURN


def _propose(kinds: list[_Kind]) -> bool:
    """Give each kind its likeliest effect. Return whether the planner must confirm it."""

    def moving(*meanings: Meaning) -> list[_Kind]:
        return [kind for kind in kinds if kind.moves and kind.meaning in meanings]

    for kind in kinds:
        if kind.meaning in _COUNTED:
            kind.effect = DEMAND
        elif kind.meaning is Meaning.RETURN:
            kind.effect = RETURN
    # An order, its delivery and its invoice are one sale, so only one stage may count.
    stages = {stage: sum(k.rows for k in moving(stage)) for stage in STAGES[::-1]}
    repeated = sum(map(bool, stages.values())) > 1
    if repeated:
        fullest = max(stages, key=stages.__getitem__)
        for kind in moving(*set(STAGES) - {fullest}):
            kind.effect = NONE
    unknown, others = moving(Meaning.UNKNOWN), moving(Meaning.OTHER)
    if not any(kind.moves and kind.effect == DEMAND for kind in kinds):
        # With no known sale to go by, negative rows are likely to be the issues.
        candidates = unknown or others
        for kind in [k for k in candidates if k.total < 0] or candidates:
            kind.effect = DEMAND
    counted = [kind for kind in kinds if kind.effect == DEMAND]
    mixed = any(k.meaning is not Meaning.DEMAND and _is_mixed(k) for k in counted)
    only_returns = bool(moving(Meaning.RETURN)) and not any(k.moves for k in counted)
    return repeated or mixed or only_returns or bool(unknown or others)


def _signs_disagree(kinds: list[_Kind]) -> bool:
    """Tell whether the signs of the demand cast doubt on it.

    A kind with the opposite sign is taken for returns if its type is that of the rest.
    """
    counted = [kind for kind in kinds if kind.effect == DEMAND and kind.moves]
    direction = _direction(counted)
    types = {kind.labels[0] for kind in counted if _direction([kind]) == direction}
    opposite = [kind for kind in counted if _direction([kind]) != direction]
    for kind in opposite:
        kind.effect = RETURN if kind.labels[0] in types else DEMAND
    net = direction * sum(kind.total for kind in counted)
    return net < 0 or any(kind.effect == DEMAND for kind in opposite)


def _is_mixed(kind: _Kind) -> bool:
    """Tell whether so many rows have each sign that they cannot be sales and returns."""
    fewer, more = sorted((kind.negatives, kind.positives))
    return fewer > max(1, _MOST_RETURNED * more)


def _propose_by_sign(kinds: list[_Kind], is_wide: bool) -> bool:
    """Settle kinds that differ only by sign. Return whether the planner must confirm it."""
    counted = [kind for kind in kinds if kind.effect == DEMAND]
    minus = [kind for kind in counted if kind.labels[-1] == NEGATIVE]
    plus = [kind for kind in counted if kind.labels[-1] == POSITIVE]
    minus_rows = sum(kind.negatives for kind in minus)
    plus_rows = sum(kind.positives for kind in plus)
    minus_total = abs(sum(kind.total for kind in minus))
    plus_total = sum(kind.total for kind in plus)
    if not plus_rows:
        return minus_rows == 1
    many = not is_wide and minus_rows > max(1, _MOST_RETURNED * plus_rows)
    large = minus_total > plus_total * (_MOST_RETURNED if minus_rows > 1 else 1)
    if minus_rows > plus_rows and (many or large):
        # Issues are negative. The positive rows are returns if small, or else receipts.
        for kind in plus:
            kind.effect = RETURN if plus_total < _MOST_RETURNED * minus_total else NONE
    else:
        for kind in minus:
            kind.effect = RETURN
    return many or large


def _impose(kinds: list[_Kind], choices: Choices) -> None:
    """Apply the planner's choice. A name may be a whole kind, or one of its values."""
    for kind in kinds:
        if kind.effect == RETURN or choices.demand_kinds is not None:
            kind.effect = NONE
    for choice, effect in (("demand_kinds", DEMAND), ("return_kinds", RETURN)):
        for name in map(str, getattr(choices, choice) or ()):
            found = [kind for kind in kinds if kind.name == name] or [
                kind
                for kind in kinds
                if name in kind.labels and kind.meaning is not Meaning.VOID
            ]
            if not found:
                raise choices.refusal(choice, [kind.name for kind in kinds])
            for kind in found:
                kind.effect = effect
