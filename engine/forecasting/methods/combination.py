"""The plain average of the methods that the planner picks."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...common.notes import Code, Note
from ..fallback import run_method
from ..method import Method, Prediction, Registry
from ..series import Series


def _predict(methods: Registry, batch: Sequence[Series]) -> list[Prediction]:

    keys = batch[0].task.options.combination
    if not keys:
        reason = Note(Code.FALLBACK_NO_MEMBERS)
        return [Prediction.refused(series, reason) for series in batch]
    if len(batch) > 1 and any(methods[key].slow for key in keys):
        # Each series has its own time budget, so finish one before starting the next.
        return [_predict(methods, [series])[0] for series in batch]
    members = [run_method(methods, key, batch) for key in keys]
    return [_average(keys, predictions) for predictions in zip(*members, strict=True)]


def _average(keys: Sequence[str], members: Sequence[Prediction]) -> Prediction:
    notes = [Note(Code.COMBINED, {"method": "+".join(keys)})]
    for member in members:
        notes += [note for note in member.notes if note not in notes]
    memory = {key: entry for member in members for key, entry in member.memory.items()}
    past = np.add.reduce([member.past for member in members]) / len(members)
    mean = np.add.reduce([member.mean for member in members]) / len(members)
    return Prediction(past, mean, tuple(notes), memory=memory)


def method(methods: Registry) -> Method:
    """Return this method, which runs others from the registry `methods`."""
    return Method(partial(_predict, methods), fallback="auto", composite=True)
