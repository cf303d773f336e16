"""The package declares the libraries that it imports, and no others."""

import ast
import re
import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
DECLARED = [
    Requirement(line)
    for lines in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values())
    for line in lines
]
DISTRIBUTIONS = {
    "charset_normalizer": "charset-normalizer",
    "dateutil": "python-dateutil",
    "llvmlite": "numba",  # each release of Numba fixes its own version of llvmlite
    "python_calamine": "python-calamine",
}


def imported_modules():
    for path in (ROOT / "toolbox" / "sifsga").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module


def test_the_dependencies_are_the_libraries_that_the_package_imports():
    imported = {module.split(".")[0] for module in imported_modules()}
    libraries = imported - sys.stdlib_module_names - {"sifsga"}
    needed = {DISTRIBUTIONS.get(library, library) for library in libraries}
    assert needed == {requirement.name for requirement in DECLARED}


def test_each_dependency_is_pinned_to_a_version_that_it_allows():
    lines = (ROOT / "requirements.txt").read_text("utf-8").lower()
    pinned = dict(re.findall(r"(?m)^([\w-]+)==(\S+)", lines))
    assert [each for each in DECLARED if pinned[each.name] not in each.specifier] == []
