"""The average of methods that the planner picks."""

from collections.abc import Sequence

import numpy as np

from ..notes import Code, Note
from ..series import Series
from .base import Method, Prediction


def _predict(batch: Sequence[Series]) -> list[Prediction]:
    # These import the registry, which imports this.
    from ..fallback import run_method
    from . import METHODS

    keys = batch[0].task.options.combination
    if not keys:
        reason = Note(Code.FALLBACK_NO_MEMBERS)
        return [Prediction.refused(series, reason) for series in batch]
    if len(batch) > 1 and any(METHODS[key].slow for key in keys):
        # Each series has a budget of its own, so its fits must follow one another.
        return [_predict([series])[0] for series in batch]
    members = [run_method(key, batch) for key in keys]
    return [_average(keys, predictions) for predictions in zip(*members, strict=True)]


def _average(keys: Sequence[str], members: Sequence[Prediction]) -> Prediction:
    notes = [Note(Code.COMBINED, {"method": "+".join(keys)})]
    for member in members:
        notes += [note for note in member.notes if note not in notes]
    memory = {key: entry for member in members for key, entry in member.memory.items()}
    past = np.add.reduce([member.past for member in members]) / len(members)
    mean = np.add.reduce([member.mean for member in members]) / len(members)
    return Prediction(past, mean, tuple(notes), memory=memory)


COMBINATION = Method(_predict, fallback="auto", composite=True)
