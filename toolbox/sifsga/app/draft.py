"""`Draft`: what the user has told the page about one plan, and its stored form."""

import json
import secrets
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from sifsga.support.errors import InputError, within

FORMAT = 1


@dataclass
class Answers:
    """How the user wants the files to be read.

    Attributes:
        mapping: The text of the mapping that was remembered for their headers, if any.
        settings: Keywords of `read`, and `priority` of `plan`.
        tables: Roles, by the table's name.
        columns: Roles, by the table's name and the column's number as text.
    """

    mapping: str | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, str] = field(default_factory=dict)
    columns: dict[str, dict[str, str]] = field(default_factory=dict)


@dataclass
class Changes:
    """What has happened since an old plan was made. Times are text: dates, or numbers.

    Attributes:
        previous: The name of the old plan's folder.
        digest: That of its `result.json`, to whose rows `corrections` refer.
        now: The moment of replanning.
        freeze: As `plan` takes it, or "" for none.
        corrections: The real `start` or `end` of operations, by their row as text.
        closures: Each has a `machine` ("" for all), `from` and `to`.
        rush_orders: Each has a `name`, the job that it is `like`, `due`, `size` and `first`.
            Like a closure it `is_old` if it was added for an earlier replan.
    """

    previous: str
    digest: str
    now: str
    freeze: str = ""
    corrections: dict[str, dict[str, str]] = field(default_factory=dict)
    closures: list[dict[str, Any]] = field(default_factory=list)
    rush_orders: list[dict[str, Any]] = field(default_factory=list)


def new_name() -> str:
    """A name for a draft and its plan's folder: the time, and letters that make it unique."""
    return f"{datetime.now():%Y-%m-%d_%H%M}_{secrets.token_hex(3)}"


@dataclass
class Draft:
    """A plan in the making. It is kept once the plan is accepted, for the next replan.

    Attributes:
        name: That of its file, and of the folder that its plan will have.
        title: What the pages call it.
        files: The `name` and the `digest` of each upload. A replan without any takes the old
            plan's shop.
        headers: A digest of their tables' headers, or "" if they have none.
        answers: How to read them.
        changes: None for a first plan.
        notices: What the last search had to say.
        accepted: Once it is accepted, the plan's `headline`, its `overview`, and the `digest` of
            its `result.json`.
    """

    name: str = field(default_factory=new_name)
    title: str = ""
    files: list[dict[str, str]] = field(default_factory=list)
    headers: str = ""
    answers: Answers = field(default_factory=Answers)
    changes: Changes | None = None
    notices: list[str] = field(default_factory=list)
    accepted: dict[str, str] | None = None


def stored_text(record: Draft | Answers) -> str:
    """The content of a draft's file, or of the answers that are remembered."""
    return json.dumps({"format": FORMAT} | asdict(record), indent=1) + "\n"


def load_draft(path: Path) -> Draft:
    """The draft in a file. Raises InputError if that is damaged or of a later format."""
    return _load(path, _draft_of)


def load_answers(path: Path) -> Answers:
    """The same for remembered answers."""
    return _load(path, Answers)


def _draft_of(answers: Any, changes: Any, **rest: Any) -> Draft:
    return Draft(answers=Answers(**answers), changes=changes and Changes(**changes), **rest)


def _load(path: Path, make: Any) -> Any:
    with within(str(path)):
        try:
            stored = json.loads(path.read_bytes())
            version = stored.pop("format")
            if version == FORMAT:
                return make(**stored)
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            raise InputError("It is damaged, or cannot be read.") from None
        raise InputError(
            f"It has format {version!r}, and this release reads {FORMAT}. Upgrade sifsga."
        )
