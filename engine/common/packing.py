"""Convert arrays and notes to compact JSON data, so that results can be stored."""

import base64
import math
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import EngineError, Refusal
from .notes import Note


def notes_to_list(notes: tuple[Note, ...]) -> list[dict[str, Any]]:
    """Return the notes as JSON data."""
    return [{"code": str(note.code), "values": dict(note.values)} for note in notes]


def finite(value: float) -> float | None:
    """Return the value, or None if it is NaN or infinite, which JSON cannot hold."""
    return float(value) if math.isfinite(value) else None


def six_digits(values: ArrayLike) -> list[Any]:
    """Round numbers to six significant digits, which keeps their JSON short.

    >>> six_digits([[1 / 3, 0], [1234567.8, 2.5]])
    [[0.333333, 0.0], [1234570.0, 2.5]]
    """
    numbers = np.asarray(values, np.float64)
    places = 5 - np.floor(np.log10(np.maximum(np.abs(numbers), 1e-16)))
    # Whole powers of ten are exact, so each result is the float nearest to its decimal.
    up, down = 10 ** np.maximum(places, 0), 10 ** np.maximum(-places, 0)
    return list((np.rint(numbers * up / down) * down / up).tolist())


def plain(value: Any) -> Any:
    """Convert a value to JSON data: arrays and tuples become lists, and NaN None.

    >>> plain({"mean": np.array([1.5, np.nan])})
    {'mean': [1.5, None]}
    """
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def pack(array: NDArray[Any]) -> str:
    """Encode an array as the text `type:shape:data`, without any loss.

    The numbers are written little-endian. The first bytes of all numbers come first,
    then all second bytes, and so on, because that compresses much better. The result
    is compressed with zlib and written in base 64.

    >>> unpack(pack(np.array([0.1, np.nan]))).tolist()
    [0.1, nan]
    """
    kind = array.dtype.newbyteorder("<")
    by_byte = array.astype(kind).ravel().view(np.uint8).reshape(-1, kind.itemsize).T
    data = base64.b64encode(zlib.compress(by_byte.tobytes(), 1)).decode()
    return f"{kind.str[1:]}:{'x'.join(map(str, array.shape))}:{data}"


def unpack(text: str) -> NDArray[Any]:
    """Decode the result of `pack`."""
    name, shape, data = text.split(":")
    kind = np.dtype(f"<{name}")
    by_byte = np.frombuffer(zlib.decompress(base64.b64decode(data)), np.uint8)
    numbers = by_byte.reshape(kind.itemsize, -1).T.copy().view(kind)
    return numbers.reshape([int(size) for size in shape.split("x")])


@contextmanager
def reading(data: dict[str, Any], version: int) -> Iterator[None]:
    """Check the version of stored data, and report any failure to read it as damage."""
    if (found := data.get("version")) != version:
        raise EngineError(Refusal.UNKNOWN_FORECAST_FORMAT, found=found, known=version)
    try:
        yield
    except (KeyError, TypeError, ValueError, zlib.error) as error:
        raise EngineError(Refusal.DAMAGED_FORECAST, detail=error) from error
