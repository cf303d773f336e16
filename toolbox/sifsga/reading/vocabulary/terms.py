"""Load the vocabulary in `words.toml`, and split a name into its terms."""

import os
import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from sifsga.support.errors import InputError

_IDEOGRAPH = r"[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]"
_WORD = re.compile(rf"{_IDEOGRAPH}|\d+|(?:(?!{_IDEOGRAPH})[^\W\d_])+|[#/]")
_LETTERS = str.maketrans({"ı": "i", "ł": "l", "đ": "d", "ø": "o", "œ": "oe", "æ": "ae"})
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_WORDS = Path(__file__).with_name("words.toml")
_ENDINGS = {"quantity", "price", "due", "date", "priority", "serial", "setup", "other"}
_LONGEST = 9
"""Words of a term; each Chinese, Japanese or Korean character is one."""


class Term(NamedTuple):
    """A word or a phrase of the vocabulary. Its `rank` is lower for the surer ones of a list."""

    kind: str
    """The list that it stands in."""
    rank: int
    head_first: bool
    """Whether its language puts the main word of a name first."""
    is_weak: bool
    """Whether it may also name a machine."""


class Token(NamedTuple):
    """A part of a name, with its term in each list that holds it."""

    text: str
    terms: dict[str, Term]


@lru_cache(maxsize=2**14)
def words_of(name: str) -> list[str]:
    """A name's words in lower case: due, date and 2 for `DueDate_2`."""
    name = unicodedata.normalize("NFKC", name[:200].replace("°", "o ").replace("№", "no "))
    spaced = "".join(
        f"{a} " if a.islower() and b.isupper() else a
        for a, b in zip(name, f"{name[1:]} ", strict=False)
    )
    return _WORD.findall(spaced.casefold().replace("\u0307", ""))


def folded(text: str) -> str:
    """A text without its accents."""
    if text.isascii():
        return text
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", bare).translate(_LETTERS)


@lru_cache(maxsize=2**14)
def key_of(name: str) -> str:
    """What is left of a name without letter case, accents, spaces and punctuation."""
    return folded("".join(word for word in words_of(name) if word != "/"))


@lru_cache(maxsize=2**14)
def terms_of(name: str) -> dict[str, Term]:
    """What a whole name means, by kind."""
    return _look_up("".join(word for word in words_of(name) if word != "/"))


@lru_cache(maxsize=4096)
def tokens_of(name: str) -> list[Token]:
    """Split a name into the longest terms, from left to right."""
    words = words_of(name)
    tokens = []
    while words:
        length = next(
            (n for n in range(min(len(words), _LONGEST), 1, -1) if _is_term(words[:n])), 1
        )
        text = "".join(words[:length])
        words = words[length:]
        tokens += [Token(part, _look_up(part)) for part in _compound(text) or [text]]
    return tokens


def count_known_letters(text: str) -> int:
    """How many of a text's non-ASCII letters stand in words of the vocabulary."""
    text = unicodedata.normalize("NFC", text).lower().replace("\u0307", "")
    whole = set(re.findall(r"[^\W\d_]+", text))
    found = (
        word
        for word in _spellings()
        if (word in text if re.match(_IDEOGRAPH, word) else word in whole)
    )
    return sum(not letter.isascii() for word in found for letter in word)


@cache
def _spellings() -> set[str]:
    return {
        word
        for word in re.findall(r"[^\W\d_]{2,}", _WORDS.read_text("utf-8").lower())
        if not word.isascii()
    }


def _is_term(words: list[str]) -> bool:
    # Letters such as "p" and "o" beside each other are no "PO".
    is_spelled = max(map(len, words)) == 1 and words[0].isascii()
    return not is_spelled and bool(_look_up("".join(words)))


def _compound(word: str) -> list[str] | None:
    """Split a compound word, as Auftragsmenge into Auftrag and Menge.

    Terms must make up all of it, or its end must name data of a job.
    """
    if _look_up(word):
        return [word]
    if len(word) > 5 and word.endswith("s") and _look_up(word[:-1]):
        return [word[:-1]]  # a plural, or as in Auftrags-Nr.
    for cut in range(min(len(word) - 2, 25), 2, -1):
        if not _look_up(word[:cut]) or len(word) > 40:
            continue
        for link in ("", "s", "n"):
            rest = word[cut + len(link) :]
            is_long = cut > 3 and (len(rest) > 3 or rest in ("nr", "no", "id", "qty"))
            if is_long and word.startswith(link, cut) and _look_up(rest):
                return [word[:cut], rest]
    ending = (cut for cut in range(3, len(word) - 4) if _look_up(word[cut:]).keys() & _ENDINGS)
    return [word[:cut], word[cut:]] if (cut := next(ending, 0)) else None


def _look_up(text: str) -> dict[str, Term]:
    terms = _terms(os.environ.get("SIFSGA_VOCABULARY", ""))
    return terms.get(f"={text}") or terms.get(folded(text)) or {}


@cache
def _terms(own_file: str) -> dict[str, dict[str, Term]]:
    """All terms by key and list. The user's words in `own_file` replace those that are built in."""
    terms: dict[str, dict[str, Term]] = defaultdict(dict)
    ranks: dict[str, int] = defaultdict(int)
    for key, term in _entries(_WORDS):
        ranks[term.kind] += 1
        terms[key].setdefault(term.kind, term._replace(rank=ranks[term.kind]))
    own: dict[str, dict[str, Term]] = defaultdict(dict)
    if own_file:
        for key, term in _own_entries(own_file, kinds=set(ranks)):
            own[key][term.kind] = term
    return dict(terms) | own


def _entries(file: Path) -> Iterator[tuple[str, Term]]:
    """The key of each spelling of each word in a vocabulary, and its term with a rank of 0."""
    for code, language in tomllib.loads(file.read_text("utf-8-sig")).items():
        for kind, entries in language.items():
            if kind == "head_first":
                continue
            words = entries.split(",") if isinstance(entries, str) else entries
            for entry in map(str.strip, words):
                text = "".join(word for word in words_of(entry) if word != "/" or entry == "/")
                keys = {folded(text), folded(text.translate(_UMLAUTS))}
                if entry.startswith("="):
                    keys = {f"={text}"}
                # A short foreign word, such as MA, may also be a machine's name.
                is_short = code != "en" and len(folded(text)) < 3 and folded(text).isascii()
                if is_short and not text.isascii():
                    keys.add(f"={text}")
                for key in keys - {""}:
                    is_weak = entry.startswith("?") or (is_short and key.isascii())
                    yield key, Term(kind, 0, language.get("head_first", False), is_weak)


def _own_entries(file: str, kinds: set[str]) -> list[tuple[str, Term]]:
    """The entries of the user's vocabulary `file`, whose lists must be among `kinds`."""
    try:
        entries = list(_entries(Path(file)))
    except (OSError, ValueError, TypeError, AttributeError) as error:
        raise InputError(
            f"The vocabulary {file} cannot be read ({error}). "
            'Write it as a line [sv], then lines like due = "a, b".'
        ) from None
    if unknown := {term.kind for _, term in entries} - kinds:
        raise InputError(
            f"The vocabulary {file} has a list {min(unknown)!r}. Use: {', '.join(sorted(kinds))}."
        )
    return entries
