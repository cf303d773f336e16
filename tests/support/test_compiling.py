"""The kernel cache, in real processes, on a copy of the package with two small kernels of its own."""

import os
import shutil
import subprocess
import sys

import pytest

from sifsga.support.sources import PACKAGE

HEADER = "from sifsga.support.compiling import kernel\n"
SCRIPT = "from sifsga.search.kernels.caller import f; print(f(), len(f.stats.cache_hits))"


class Install:
    def __init__(self, folder):
        self.folder, self.package = folder, folder / "sifsga"
        shutil.copytree(
            PACKAGE / "support",
            self.package / "support",
            ignore=shutil.ignore_patterns("__pycache__"),
        )
        (self.package / "__init__.py").touch()
        (self.package / "search/kernels").mkdir(parents=True)
        caller = f"{HEADER}from .callee import g\n@kernel\ndef f(): return g()"
        (self.package / "search/kernels/caller.py").write_text(caller)
        self.upgrade(1)

    def upgrade(self, value):
        (self.package / "search/kernels/callee.py").write_text(
            f"{HEADER}@kernel\ndef g(): return {value}"
        )

    def run(self, before=""):
        """The kernel's value, and whether it came from the cache."""
        environment = {
            name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"
        }
        environment |= {"PYTHONPATH": str(self.folder), "XDG_CACHE_HOME": str(self.folder / "user")}
        command = [sys.executable, "-B", "-c", before + SCRIPT]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        self.said = done.stderr
        value, hits = done.stdout.split()
        return int(value), hits == "1"


@pytest.fixture
def install(tmp_path):
    return Install(tmp_path)


@pytest.mark.parametrize("read_only", [False, True])
def test_an_edit_to_a_callee_in_another_file_is_not_served_from_the_cache(install, read_only):
    if read_only:  # a file in the folder's place stops root, too
        (install.package / "__pycache__").touch()
    assert [install.run(), install.run()] == [(1, False), (1, True)]
    install.upgrade(2)
    assert install.run() == (2, False) and not install.said
    assert sys.platform != "linux" or (install.folder / "user/sifsga").exists() == read_only


def test_a_damaged_entry_is_compiled_again_and_replaced(install):
    install.run()
    for ending, caller_damaged in [
        ("nbi", lambda data: b""),
        ("nbc", lambda data: data[:999] + b"x" * 9 + data[1008:]),
    ]:
        (caller,), (callee,) = (
            install.package.rglob(f"*.{name}.*.{ending}") for name in ("caller", "callee")
        )
        caller.write_bytes(caller_damaged(caller.read_bytes()))
        callee.write_bytes(callee.read_bytes()[:-20])
        assert install.run() == (1, False) and not install.said
    assert install.run() == (1, True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_without_room_it_runs_uncached_and_says_so_once(install):
    assert install.run("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); ") == (
        1,
        False,
    )
    assert install.said.count("cannot be kept") == 1 and str(install.package) in install.said
