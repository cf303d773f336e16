"""`sifsga.write` when the file cannot be written."""

import pytest

import sifsga
from workshop import workshop


@pytest.mark.parametrize("name", ["folder.csv", "file/shop.csv", "x" * 300 + ".csv"])
def test_a_write_that_fails_names_the_path_and_leaves_nothing(tmp_path, name):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "file").touch()
    with pytest.raises(sifsga.InputError, match=f"Cannot write .*{name}"):
        sifsga.write(workshop(), tmp_path / name)
    assert len(list(tmp_path.rglob("*"))) == 2
