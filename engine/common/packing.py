"""Arrays as short JSON strings, for results that are stored for ever."""

import base64
import math
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import EngineError
from .notes import Note


def notes_to_list(notes: tuple[Note, ...]) -> list[dict[str, Any]]:
    return [{"code": str(note.code), "values": dict(note.values)} for note in notes]


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def plain(value: Any) -> Any:
    """The value as JSON holds it: no numpy, no tuples, and None for NaN."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def pack(array: NDArray[Any]) -> str:
    """`type:shape:data`, exact to the bit, NaN included.

    The data is little-endian, transposed so that the first bytes of all numbers
    come first (which compresses far better), deflated and in base 64.
    """
    kind = array.dtype.newbyteorder("<")
    planes = array.astype(kind).ravel().view(np.uint8).reshape(-1, kind.itemsize).T
    data = base64.b64encode(zlib.compress(planes.tobytes(), 1)).decode()
    return f"{kind.str[1:]}:{'x'.join(map(str, array.shape))}:{data}"


def unpack(text: str) -> NDArray[Any]:
    name, shape, data = text.split(":")
    kind = np.dtype(f"<{name}")
    planes = np.frombuffer(zlib.decompress(base64.b64decode(data)), np.uint8)
    numbers = planes.reshape(kind.itemsize, -1).T.copy().view(kind)
    return numbers.reshape([int(size) for size in shape.split("x")])


@contextmanager
def reading(data: dict[str, Any], version: int) -> Iterator[None]:
    """Turn whatever is wrong with a stored forecast into one clear error."""
    if data.get("version") != version:
        raise EngineError(
            f"This stored forecast has format {data.get('version')}, and only "
            f"format {version} can be read. Run the forecast again."
        )
    try:
        yield
    except (KeyError, TypeError, ValueError, zlib.error) as error:
        raise EngineError(
            f"This stored forecast is damaged ({error}). Run the forecast again."
        ) from error
