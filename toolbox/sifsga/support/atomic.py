"""Write files whole or not at all."""

import os
import secrets
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from sifsga.support.errors import InputError


def write_file(path: Path, content: bytes | str) -> None:
    """Replace one file. A reader, or a later run after a kill, sees the old content or the new."""
    staged = _beside(path)
    try:
        _refuse_folder(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        staged.write_bytes(content.encode() if isinstance(content, str) else content)
        staged.replace(path)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        with suppress(OSError):
            staged.unlink()


def write_files(contents: Mapping[Path, bytes | str]) -> None:
    """Replace several files. If any fails, all stay as they were."""
    staged = {path: _beside(path) for path in contents}
    backups: dict[Path, Path] = {}
    placed: list[Path] = []
    try:
        for path, content in contents.items():
            _refuse_folder(path)
            path.parent.mkdir(parents=True, exist_ok=True)
            staged[path].write_bytes(content.encode() if isinstance(content, str) else content)
        for path in contents:
            if path.exists():
                backups[path] = path.replace(_beside(path))
            placed.append(staged[path].replace(path))
    except BaseException as error:
        for new in placed:
            new.unlink()
        for original, backup in backups.items():
            backup.replace(original)
        if isinstance(error, OSError):
            raise _unwritable(path, error) from None
        raise
    finally:
        for leftover in staged.values():
            with suppress(OSError):
                leftover.unlink()
    for backup in backups.values():
        backup.unlink()


def check_writable(folder: Path, names: Iterable[str] = ()) -> None:
    """Say now what would fail later. Nothing is left behind."""
    try:
        for name in names:
            _refuse_folder(folder / name)
        nearest = next(
            place for place in (folder, *folder.absolute().parents) if os.path.lexists(place)
        )
        with tempfile.TemporaryFile(dir=nearest, buffering=0) as probe:
            probe.write(b"\n")
    except OSError as error:
        raise _unwritable(folder, error) from None


def _refuse_folder(path: Path) -> None:
    if path.is_dir():
        raise InputError(
            f"Cannot write {path}: a folder has that name. Move it, or choose another place."
        )


def _beside(path: Path) -> Path:
    return (
        path.parent / f".{path.name[:40]}.{secrets.token_hex(4)}.tmp"
    )  # cut, as the name may be the longest allowed


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"Cannot write {path}: {error.strerror or error}. Mend that, or choose another place."
    )
