"""The kernel cache, and compiling without Numba's internals, each in processes of their own."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from sifsga.support.sources import KERNEL_SOURCES, PACKAGE

CALLER = """
from sifsga.support.compiling import inlined, kernel, subroutine
from .callee import callee

@inlined
def small_step(): return callee()

@subroutine
def large_step(): return small_step()

@kernel
def caller(): return large_step()
"""
CALLEE = """
from sifsga.support.compiling import kernel

@kernel
def callee(): return {}
"""
SCRIPT = """
from sifsga.search.flow.kernels.caller import caller
print(caller(), len(caller.stats.cache_hits))
"""


class Installation:
    """A package of `support/` and two small kernels, of which one calls the other."""

    def __init__(self, folder):
        self.folder = folder
        self.package = folder / "sifsga"
        self.kernels = self.package / "search/flow/kernels"
        self.kernels.mkdir(parents=True)
        no_caches = shutil.ignore_patterns("__pycache__")
        shutil.copytree(PACKAGE / "support", self.package / "support", ignore=no_caches)
        (self.package / "__init__.py").touch()
        (self.kernels / "caller.py").write_text(CALLER)
        self.set_callee_value(1)

    def set_callee_value(self, value):
        (self.kernels / "callee.py").write_text(CALLEE.format(value))

    def run(self, preamble=""):
        """The kernel's value, and whether it came from the cache."""
        environment = dict(os.environ, PYTHONPATH=str(self.folder))
        environment["XDG_CACHE_HOME"] = str(self.folder / "user")
        environment.pop("NUMBA_CACHE_DIR", None)
        command = [sys.executable, "-B", "-c", preamble + SCRIPT]
        process = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert process.returncode == 0, process.stderr
        self.stderr = process.stderr
        value, hits = process.stdout.split()
        return int(value), hits == "1"


@pytest.fixture
def installation(tmp_path):
    return Installation(tmp_path)


def test_every_file_that_defines_compiled_code_is_among_the_kernel_sources():
    decorator = re.compile(r"^ *@(numba\.)?(kernel|subroutine|inlined|intrinsic|n?jit)\b", re.M)
    compiled = {path for path in PACKAGE.rglob("*.py") if decorator.search(path.read_text("utf-8"))}
    covered = {path for pattern in KERNEL_SOURCES for path in PACKAGE.glob(pattern)}
    assert len(compiled) > 10
    assert compiled - covered == set()


@pytest.mark.parametrize("pattern", KERNEL_SOURCES)
def test_every_pattern_of_the_kernel_sources_matches_a_file(pattern):
    assert list(PACKAGE.glob(pattern))


@pytest.mark.parametrize("read_only", [False, True])
def test_an_edit_to_a_callee_in_another_file_is_not_served_from_the_cache(installation, read_only):
    if read_only:  # a file in the folder's place stops root, too
        (installation.package / "__pycache__").touch()
    assert installation.run() == (1, False)
    assert installation.run() == (1, True)
    installation.set_callee_value(2)
    assert installation.run() == (2, False)
    assert not installation.stderr
    if sys.platform == "linux":
        assert (installation.folder / "user/sifsga").exists() == read_only


def test_a_damaged_entry_is_compiled_again_and_replaced(installation):
    installation.run()
    for suffix, damage in [
        ("nbi", lambda index: b""),
        ("nbc", lambda code: code[:999] + b"x" * 9 + code[1008:]),
    ]:
        [caller] = installation.package.rglob(f"*.caller.*.{suffix}")
        [callee] = installation.package.rglob(f"*.callee.*.{suffix}")
        caller.write_bytes(damage(caller.read_bytes()))
        callee.write_bytes(callee.read_bytes()[:-20])
        assert installation.run() == (1, False)
        assert not installation.stderr
    assert installation.run() == (1, True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_on_a_full_disk_kernels_run_uncached_with_one_warning(installation):
    full_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))"
    assert installation.run(full_disk) == (1, False)
    assert installation.stderr.count("cannot be kept") == 1
    assert str(installation.package) in installation.stderr


# Each stands for a later Numba, and says whether kernels can still be cached in it.
CHANGED_INTERNALS = {
    "no _nrt option": ("del numba.core.cpu.CPUTargetOptions.__mro__[1]._nrt", True),
    "another compiler interface": (
        "numba.core.codegen.JITCodeLibrary = type('JITCodeLibrary', (), {})",
        True,
    ),
    "no cache class": ("del numba.core.caching.IndexDataCacheFile", False),
    "another way to save": ("del numba.core.compiler.CompileResult._reduce", False),
}


@pytest.mark.parametrize("name", CHANGED_INTERNALS)
def test_kernels_run_with_one_warning_if_numbas_internals_have_changed(installation, name):
    change, is_cached = CHANGED_INTERNALS[name]
    for from_cache in (False, is_cached):
        assert installation.run(f"import numba; {change}") == (1, from_cache)
        assert installation.stderr.count("lacks internals") == 1
        assert ("compiles its code again" not in installation.stderr) == is_cached


def test_numbas_internals_are_tried_once_for_each_version(installation):
    change, _ = CHANGED_INTERNALS["no _nrt option"]
    installation.run()
    installation.run(f"import numba; {change}")
    assert not installation.stderr
    assert installation.run(f"import numba; numba.__version__ = '9'; {change}") == (1, False)
    assert "Numba 9 lacks internals" in installation.stderr
