"""Decode text: by its byte-order mark, as UTF-8, or in the code page whose words look right."""

import codecs
import re
from dataclasses import dataclass
from itertools import islice

from .choices import Choices
from .findings import DemandFileError, FileCode
from .scoring import leaders
from .words import QUANTITY_WORDS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# The letters beyond ASCII that each language writes, by code page.
_LATIN = {
    "cp1252": {
        "fr": "àâæçéèêëîïôœùûüÿ",
        "de": "äöüßé",
        "es": "áéíñóúü",
        "it": "àèéìòù",
        "pt": "áâãàçéêíóôõú",
        "nl": "éèëïöü",
        "sv": "åäöé",
        "da": "æøåé",
        "fi": "äöå",
    },
    "cp1250": {
        "pl": "ąćęłńóśźż",
        "cs": "áäčďéěíĺľňóôřšťúůýž",
        "hu": "áéíóöőúüű",
        "ro": "ăâîşţ",
        "hr": "čćđšž",
    },
    "cp1254": {"tr": "çğıöşüi̇"},
}
_OTHER = {
    "cp1251": {"ru": "а-яёіїєґ"},
    "cp1253": {"el": "ά-ώ"},
    "gbk": {"zh": "\u4e00-\u9fff"},
    "cp932": {"ja": "\u3040-\u30ff\u4e00-\u9fff"},
    "cp949": {"ko": "\uac00-\ud7a3"},
}
_PAGES = _LATIN | _OTHER
_SIGNS = re.compile(
    "[\xa0°±×–—‘’“”„«»€®™µº№]|(?<![^\\W\\d])[£§¼½¾]|(?<=m)[²³]\\b|\\bØ\\b"
)
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_MOST_WORDS = 2000


@dataclass(frozen=True)
class Decoded:
    """A file's text. `rivals` are the other code pages that its bytes may be in."""

    text: str
    encoding: str
    rivals: tuple[str, ...] = ()

    def in_doubt(self, text: str) -> bool:
        """Tell whether a rival code page would spell this text differently."""
        raw = text.encode(self.encoding, "replace")
        return any(raw.decode(rival, "replace") != text for rival in self.rivals)


def decode(content: bytes, choices: Choices) -> Decoded:
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = choices.encoding or marked or _unmarked_utf16(content)
    try:
        text = content.decode(encoding or "utf-8")
    except (LookupError, ValueError) as error:
        if choices.encoding:
            raise choices.refusal("encoding", ["utf-8", "utf-16", *_PAGES]) from error
        if encoding:
            raise DemandFileError(FileCode.DAMAGED, detail=str(error)) from error
        return _legacy(content)
    return Decoded(text.removeprefix("\ufeff"), encoding or "utf-8")


def _unmarked_utf16(content: bytes) -> str | None:
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _legacy(content: bytes) -> Decoded:
    lines = (line for line in content.splitlines() if not line.isascii())
    words = {word for line in islice(lines, 100_000) for word in _WORD.findall(line)}
    sample = sorted(word for word in words if not word.isascii())[:_MOST_WORDS]
    pages = leaders(
        _PAGES, lambda p: _has_header(content, p) if _fits(sample, p) else None
    )
    page, rivals = (pages or ["cp1252"])[0], tuple(pages[1:])
    partly_utf8 = not all(word.decode("utf-8", "ignore").isascii() for word in sample)
    # The letters of other scripts can be valid UTF-8 by accident.
    if not pages or (partly_utf8 and page in _LATIN):
        rivals = ("utf-8",)  # It reads every such word differently, so all are doubted.
    return Decoded(content.decode(page, "replace"), page, rivals)


def _fits(sample: list[bytes], page: str) -> bool:
    """Whether the words, read in this code page, could be those of one language."""
    try:
        text = _SIGNS.sub(" ", b" ".join(sample).decode(page))
    except UnicodeDecodeError:
        return False
    words = [word for word in text.split() if not word.isascii()]
    if any(not (w.isupper() or w[1:] == w[1:].lower() or "ß" in w) for w in words):
        return False
    text = " ".join(words).lower()
    if page in _LATIN:
        if re.search(r"[^ a-z]{4}|(?<!\S)[^ a-z]{3}(?!\S)", text):
            return False
    elif not re.search(r"\S\S", text):
        return False
    plain = " a-z" if page in _LATIN else " "
    alphabets = _PAGES[page].values()
    return any(re.fullmatch(f"[{plain}{letters}]*", text) for letters in alphabets)


def _has_header(content: bytes, page: str) -> bool:
    """Whether the file says "quantity" in one of this code page's languages."""
    head = set(re.findall(r"[\w-]+", content[:4000].decode(page, "replace").lower()))
    known = (QUANTITY_WORDS.get(language, "").split() for language in _PAGES[page])
    return any(head.intersection(words) for words in known)
