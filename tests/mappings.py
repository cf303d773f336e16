"""Helpers to save and edit a mapping as a user does."""

import contextlib
import io

import sifsga
from sifsga.cli.commands import app


def saved_mapping(file, folder, *flags):
    """The mapping that `sifsga inspect` saves for a file, even if it then refuses the file."""
    path = folder / "mapping.toml"
    path.unlink(missing_ok=True)
    line = ["inspect", str(file), "--save-mapping", str(path), *flags]
    with contextlib.suppress(sifsga.InputError), contextlib.redirect_stdout(io.StringIO()):
        app(line, standalone_mode=False)
    return path


def edited(path, *changes):
    """The file, with the first place of each (old, new) text changed."""
    text = path.read_text("utf-8")
    for old, new in changes:
        assert old in text, text
        text = text.replace(old, new, 1)
    path.write_text(text, "utf-8")
    return path
