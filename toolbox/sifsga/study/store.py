"""Finished runs on disk: a JSON file each, named after the digest of all that went into it."""

import json
from contextlib import suppress
from pathlib import Path

from sifsga.study.tasks import Outcome
from sifsga.support.atomic import check_writable, write_file
from sifsga.support.version import VERSION

FORMAT = 1


class Store:
    """Without a folder it keeps nothing."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        if folder:
            check_writable(folder)

    def get(self, key: str) -> Outcome | None:
        """The outcome under a key. A damaged file counts as missing, so its run is made again."""
        try:
            stored = json.loads(self._path(self._folder, key).read_bytes()) if self._folder else {}
            return stored if (stored["format"], stored["key"]) == (FORMAT, key) else None
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def put(self, key: str, outcome: Outcome) -> None:
        if self._folder:
            text = json.dumps(
                outcome | {"format": FORMAT, "key": key, "release": VERSION}, separators=(",", ":")
            )
            write_file(self._path(self._folder, key), text)

    def of_other_releases(self) -> list[Outcome]:
        """Other releases' runs, but for those taken over, which an edit must not bring back."""
        ours = f'"release":"{VERSION}"'.encode()
        found = {}
        replaced = set()
        for path in sorted(self._folder.glob("??/*.json")) if self._folder else ():
            with suppress(OSError, TypeError):
                content = path.read_bytes()
                is_relevant = ours not in content or b'"replaces":' in content
                if is_relevant and (stored := self.get(path.stem)):
                    replaced.add(stored.get("replaces"))
                    if ours not in content:
                        found[path.stem] = stored
        return [stored for key, stored in found.items() if key not in replaced]

    @staticmethod
    def _path(folder: Path, key: str) -> Path:
        return folder / key[:2] / f"{key}.json"
