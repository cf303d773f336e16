"""A folder that cannot be written."""

import io
import os
import tempfile

import pytest

import sifsga
from sifsga.support.atomic import check_writable, write_file


@pytest.mark.parametrize("work", [check_writable, lambda folder: write_file(folder / "a", "")])
def test_a_denial_is_final_and_names_the_path(tmp_path, monkeypatch, work):
    attempts = []

    def deny(path, *arguments, **keywords):
        attempts.append(path)
        assert len(attempts) < 3
        raise PermissionError(13, "Permission denied")

    class Windows:
        """There, `tempfile` tries another name after each denial."""

        name = "nt"

        def __getattr__(self, name):
            return getattr(os, name)

    with monkeypatch.context() as patch:
        patch.setattr(tempfile, "_os", Windows())
        patch.setattr(os, "open", deny)
        patch.setattr(io, "open", deny)
        with pytest.raises(sifsga.InputError, match=r"Cannot write .*plan.*Permission denied"):
            work(tmp_path / "plan")


def test_the_check_leaves_nothing_behind(tmp_path):
    check_writable(tmp_path / "new" / "plan", ["report.html"])
    assert not list(tmp_path.iterdir())
