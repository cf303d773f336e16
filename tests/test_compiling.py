import os
import shutil
import subprocess
import sys

from sifsga.compiling import PACKAGE


def test_an_edit_to_a_callee_in_another_file_is_not_served_from_the_cache(tmp_path):
    package = shutil.copytree(PACKAGE, tmp_path / "sifsga", ignore=shutil.ignore_patterns("__pycache__"))
    header = "from sifsga.compiling import kernel\n"
    (package / "search/caller.py").write_text(f"{header}from .callee import g\n@kernel\ndef f(): return g()")
    command = [sys.executable, "-B", "-c", "from sifsga.search.caller import f; print(f(), len(f.stats.cache_hits))"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    answers = []
    for value in (1, 1, 2):
        (package / "search/callee.py").write_text(f"{header}@kernel\ndef g(): return {value}")
        answers.append(subprocess.check_output(command, env=environment, text=True).split())
    assert answers == [["1", "0"], ["1", "1"], ["2", "0"]]
