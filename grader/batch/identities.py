"""Who a file's name or a roster's row says that someone is, and finding the same position in two such lists."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from grader.documents.characters import WORD_OF_A_NAME, tidy
from grader.wording import PERSON, printable

_PADDED_NUMBER = re.compile(r"0*(\d+)(?:\.0)?")


class Identity(NamedTuple):
    name: str
    """Empty if only the file itself can say."""
    ids: tuple[str, ...] = ()
    source: str = ""
    """The course site that gave it, or `roster`."""
    key: str = ""
    """What tells this student from the others of that source."""
    late: bool = False
    name_may_be_id: bool = False
    line: int = 0
    """Its line in a roster or a gradebook."""


def sent_by(site: str, key: str, name: str, *ids: str, late: bool = False) -> Identity:
    """An identity from a download, made fit to print."""
    return Identity(printable(name, PERSON), tuple(printable(one, PERSON) for one in ids if one), site, key, late)


def id_key(text: str) -> str:
    """Spreadsheets drop leading zeros, and may add `.0`."""
    text = tidy(text).casefold()
    return number[1] if (number := _PADDED_NUMBER.fullmatch(text)) else text


def _words(name: str) -> list[str]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    return re.findall(WORD_OF_A_NAME, plain)


def name_key(name: str) -> str:
    return " ".join(sorted(_words(name)))


def _name_forms(name: str) -> set[str]:
    """`Jane Doe`, `Doe, Jane` and Canvas's `doejane` have a form in common."""
    words = _words(name)
    return {"".join(words[start:] + words[:start]) for start in range(len(words))}


class Directory:
    """Finds identities by id, or else by name."""

    def __init__(self, listed: Iterable[Identity]) -> None:
        self._by_id: dict[str, set[int]] = {}
        self._by_name: dict[str, set[int]] = {}
        for index, identity in enumerate(listed):
            for one in identity.ids:
                for key in {id_key(one), id_key(one.partition("@")[0])}:
                    self._by_id.setdefault(key, set()).add(index)
            for form in _name_forms(identity.name):
                self._by_name.setdefault(form, set()).add(index)

    def by_id(self, ids: Iterable[str]) -> set[int]:
        return {index for one in ids for index in self._by_id.get(id_key(one), ())}

    def by_name(self, name: str) -> set[int]:
        return set(self._by_name.get("".join(_words(name)), ()))


def match(sought: Sequence[Identity], listed: Sequence[Identity], same_site: str | None = None) -> dict[int, int]:
    """For each of `sought` who is surely one of `listed`, which. On the list's own site only the id counts."""
    directory = Directory(listed)
    found: dict[int, int] = {}
    namesakes: dict[int, set[int]] = {}
    for index, identity in enumerate(sought):
        named = directory.by_name(identity.name)
        by_id = directory.by_id([*identity.ids, *([identity.name] if identity.name_may_be_id else [])])
        trusted = identity.source == same_site
        # Numbers from two systems may coincide, so an id is not believed against a name that points elsewhere.
        if len(sure := by_id if trusted or not named else by_id & named) == 1:
            found[index] = min(sure)
        elif not trusted:
            namesakes[index] = named
    taken = set(found.values())
    claims = Counter(position for named in namesakes.values() for position in named - taken)
    for index, named in namesakes.items():
        if len(named) == 1 and claims[min(named)] == 1:
            found[index] = min(named)
    twice = Counter(found.values())
    return {index: position for index, position in found.items() if twice[position] == 1}
