"""Open a file in whatever format its content shows. Exports are often misnamed."""

import gzip
import io
import re
import zipfile

from . import limits
from .choices import Choices
from .code_pages import Decoded, decode
from .findings import DemandFileError, FileCode
from .markup import page_of, read_markup
from .ods import read_ods
from .workbooks import Workbook, reporting_damage
from .xls import read_xls
from .xlsx import read_xlsx

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
# The container of Microsoft Office's older formats, and of any workbook with a password.
_COMPOUND = b"\xd0\xcf\x11\xe0"
_COMPOUND_HEADER_BYTES = 512
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_OTHER_FORMATS = {b"%PDF": "PDF", b"\x89PNG": "PNG", b"\xff\xd8\xff": "JPEG"}
_MARKUP = re.compile(
    r"\s*<(?:[?!]|html|head|body|meta|table|div|style|workbook)", re.IGNORECASE
)


def open_file(content: bytes, choices: Choices) -> Workbook | Decoded:
    """Return a workbook, or the text of a delimited file."""
    content = _unpacked(content)
    for mark, kind in _OTHER_FORMATS.items():
        if content.startswith(mark):
            raise DemandFileError(FileCode.WRONG_FORMAT, kind=kind)
    if content.startswith(_COMPOUND):
        return _open_compound(content)
    if content.startswith(_ZIP):
        with reporting_damage():
            return _open_zip(content)
    if content[:13].lower() == b"mime-version:":
        content = page_of(content)
    decoded = decode(content, choices)
    return read_markup(decoded.text) if _MARKUP.match(decoded.text) else decoded


def _unpacked(content: bytes) -> bytes:
    """Return the file inside a gzip file, or inside a ZIP file that holds only one."""
    limits.check_bytes(len(content), limits.MAX_MEGABYTES)
    most = limits.MAX_MEGABYTES * limits.MEGABYTE + 1
    with reporting_damage():
        if content.startswith(b"\x1f\x8b"):
            with gzip.open(io.BytesIO(content)) as file:
                content = file.read(most)
        elif content.startswith(_ZIP):
            archive = zipfile.ZipFile(io.BytesIO(content))
            names = [n for n in archive.namelist() if not re.search("/$|__MACOSX", n)]
            if len(names) == 1:
                with archive.open(names[0]) as member:
                    content = member.read(most)
    limits.check_bytes(len(content), limits.MAX_MEGABYTES)
    return content


def _open_compound(content: bytes) -> Workbook:
    if len(content) < _COMPOUND_HEADER_BYTES or _ENCRYPTED in content:
        kind = "a workbook with a password, or no workbook at all"
        raise DemandFileError(FileCode.WRONG_FORMAT, kind=kind)
    return read_xls(content)


def _open_zip(content: bytes) -> Workbook:
    archive = zipfile.ZipFile(io.BytesIO(content))
    names = archive.namelist()
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_bytes(unpacked, limits.MAX_UNPACKED_MEGABYTES)
    if any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
        return read_xlsx(content, archive)
    if "content.xml" in names:
        return read_ods(archive)
    kind = "XLSB" if "xl/workbook.bin" in names else "ZIP"
    raise DemandFileError(FileCode.WRONG_FORMAT, kind=kind)
