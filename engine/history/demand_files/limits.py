"""The sizes past which a file is refused."""

from .findings import DemandFileError, FileCode

MAX_MEGABYTES = 50
MAX_UNPACKED_MEGABYTES = 500
MAX_ROWS = 2_000_000
MAX_CELLS = 20_000_000
MEGABYTE = 2**20


def check_bytes(size: int, megabytes: int) -> None:
    if size > megabytes * MEGABYTE:
        raise DemandFileError(FileCode.TOO_LARGE, limit=megabytes)


def check_table(rows: int, cells: int = 0) -> None:
    if rows > MAX_ROWS:
        raise DemandFileError(FileCode.TOO_MANY_ROWS, limit=MAX_ROWS)
    if cells > MAX_CELLS:
        raise DemandFileError(FileCode.TOO_MANY_CELLS, limit=MAX_CELLS)
