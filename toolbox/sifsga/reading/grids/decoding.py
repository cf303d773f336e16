"""Decode a file's bytes as text, guessing the encoding where it is not Unicode."""

import codecs
import re

from sifsga.reading.vocabulary.terms import count_known_letters
from sifsga.support.errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it goes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_SCRIPTS = [
    "cp1251",
    "gb18030",
    "cp932",
    "cp950",
    "cp949",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
]
_LATIN = ["cp1252", "cp1250", "cp1254", "cp1258"]
_SAMPLE = 100_000


def decode(data: bytes, notes: list[str]) -> str:
    """The text in `data`. If the encoding is a guess, a notice is added to `notes`."""
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(
                f"The text is damaged at byte {error.start:,}. Save the file again."
            ) from None
        encoding = "utf-8" if _is_mostly_utf8(data) else _code_page(data)
        text = data.decode(encoding, errors="replace")
        notes.append(
            f"The text was read as {encoding}. If names look wrong, save the file as CSV UTF-8."
        )
    text = text.rstrip("\0\x1a")
    if re.search("[\0-\x08]", text):
        raise InputError("This is neither text nor a workbook. Save it as CSV or xlsx.")
    if re.match(r'\s*((\[\s*)?\{\s*"|<(\?xml|!doctype|html|table)|%PDF)', text[:1000], re.I):
        raise InputError(
            "This is JSON, XML, a web page or a PDF, and no table. Save the jobs as CSV or xlsx."
        )
    return text


def _unicode_encoding(data: bytes) -> str:
    """The encoding that a byte order mark or the zero bytes of UTF-16 show; else UTF-8."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:1000].rstrip(b"\0")
    even = start[0::2].count(0)
    odd = start[1::2].count(0)
    if 8 * max(even, odd) > len(start):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether it is UTF-8 but for a few stray bytes, which must not garble every name."""
    text = data[: 100 * _SAMPLE].decode(errors="replace")
    return len(text) - len(text.encode("ascii", errors="ignore")) >= 5 * text.count("\ufffd") > 0


def _code_page(data: bytes) -> str:
    """The code page in which the file starts with the most words of the vocabulary."""
    guess = _code_page_by_bytes(data)
    scores = {
        page: count_known_letters(data[:4000].decode(page, errors="replace"))
        for page in (guess, *_LATIN, *_OTHER_SCRIPTS)
    }
    better = [page for page in scores if scores[page] > scores[guess] and _decodes(data, page)]
    return max(better, key=scores.__getitem__, default=guess)


def _code_page_by_bytes(data: bytes) -> str:
    """Guess the code page from the bytes beyond ASCII.

    A table has too few words for statistics alone, so the common cases have rules of their own.
    """
    found = re.findall(rb"(?<![@-\xff])[@-\x7f]*[\x80-\xff][@-\xff]*", data[: 100 * _SAMPLE])
    words = b" ".join(found[:2000])[:_SAMPLE]
    high = len(re.findall(rb"[\x80-\xff]", words))
    # Everyday Chinese is pairs from these ranges; accented Latin letters come alone, inside words.
    chinese = re.findall(rb"(?<![a-z\x80-\xff])(?:[\xa1-\xf7][\xa1-\xfe])+(?![\x80-\xff])", words)
    everyday = sum(lead <= 0xD7 for run in chinese for lead in run[::2])
    if 2 * everyday > 0.7 * high and _decodes(data, "gb18030"):
        return "gb18030"
    if 2 * sum(map(len, re.findall(rb"[\x80-\xff]{3,}", words))) > high:
        from charset_normalizer import from_bytes

        possible = [encoding for encoding in _OTHER_SCRIPTS if _decodes(data, encoding)]
        if possible and (match := from_bytes(words, cp_isolation=possible).best()):
            return match.encoding
    # Central European letters that would be symbols in the Western code page.
    central = re.search(rb"[a-zA-Z][\xa5\xb3\xb9\xbf\x9f]|[\xa3\xaf\xb3\x8c][a-z]", words)
    return "cp1250" if central or not _decodes(data, "cp1252") else "cp1252"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
