"""Whatever a release offered is still there. Additions pass, until the next release pins them."""

import json
from pathlib import Path

import pytest

import surface

RELEASES = sorted(Path(__file__).with_name("stored").glob("surface-*.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text())


def breaks(old, new):
    """Whether the new parameters refuse or reinterpret a call that the old ones took."""
    if old is None or new is None:
        return old is not None
    positional = [parameter for parameter in old if parameter[1].startswith("POSITIONAL")]
    kept, known = {name: default for name, _, default in new}, {name for name, _, _ in old}
    moved = [p[:2] for p in new[: len(positional)]] != [p[:2] for p in positional]
    changed = any(name not in kept or default not in (None, kept[name]) for name, _, default in old)
    demanded = any(
        name not in known and default is None and "VAR" not in kind for name, kind, default in new
    )
    return moved or changed or demanded


def test_names_and_parameters_stay(released):
    now = surface.names()
    assert not released["names"].keys() - now.keys()
    assert not [name for name, old in released["names"].items() if breaks(old, now[name])]


def test_flags_stay(released):
    assert not set(released["flags"]) - set(surface.flags())


def test_keys_columns_and_attributes_stay(released):
    assert not set(released["keys"]) - set(surface.keys())


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (lambda a, b=1, *, c=2, d=3: 0, False),
        (lambda a=0, b=1, c=2: 0, False),
        (lambda a, b=1: 0, True),
        (lambda a, *, b=1, c=2: 0, True),
        (lambda a, b=5, *, c=2: 0, True),
        (lambda a, b=1, *, c=2, d: 0, True),
    ],
)
def test_the_comparison_tells_an_addition_from_a_break(new, broken):
    assert breaks(surface.parameters(lambda a, b=1, *, c=2: 0), surface.parameters(new)) == broken
