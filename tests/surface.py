"""The public surface as plain data. `python tests/surface.py` prints it, to store at a release."""

import contextlib
import inspect
import io
import json
import tempfile
from pathlib import Path

import typer

import sifsga
from sifsga.cli.commands import app


def parameters(function):
    """Each parameter as [name, kind, default], the default being None where there is none."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else _default(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def _default(value):
    return (
        repr(value) if isinstance(value, int | float | str | tuple | None) else type(value).__name__
    )


def _described(name, thing):
    found = {name: None}
    if inspect.ismodule(thing):
        own = [
            n
            for n, value in vars(thing).items()
            if getattr(value, "__module__", None) == thing.__name__
        ]
        members = {n: getattr(thing, n) for n in getattr(thing, "__all__", own)}
    elif inspect.isclass(thing):
        ours = [base for base in thing.__mro__ if base.__module__.startswith("sifsga")]
        members = {n: None for base in ours for n in getattr(base, "__annotations__", ())}
        members |= {n: getattr(thing, n) for base in ours for n in vars(base)}
    else:
        members = {}
    if callable(thing):
        with contextlib.suppress(ValueError):  # an exception has no signature
            found[name] = parameters(thing)
    for member, value in members.items():
        if not member.startswith("_"):
            found |= _described(f"{name}.{member}", value)
    return found


def names():
    return {
        key: value
        for name in sifsga.__all__
        for key, value in _described(name, getattr(sifsga, name)).items()
    }


def flags():
    group = typer.main.get_command(app)
    commands = {"": group, **group.commands}
    return sorted(
        f"{name} {flag}"
        for name, command in commands.items()
        for p in command.params
        for flag in p.opts
    )


def _paths(value, path):
    if isinstance(value, dict):
        return {found for key, part in value.items() for found in _paths(part, f"{path}.{key}")}
    if isinstance(value, list) and value:
        return _paths(value[0], f"{path}[]")
    return {path}


def _printed(*words):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        app([str(word) for word in words], standalone_mode=False)
    return json.loads(out.getvalue())


def keys():
    """The keys of the JSON outputs, the columns of the CSV files, and the attributes of objects."""
    shop = sifsga.random_shop(4, 2, seed=1)
    with tempfile.TemporaryDirectory() as temporary:
        file, out = Path(temporary, "shop.csv"), Path(temporary, "plan")
        sifsga.write(shop, file)
        solve = (
            "solve",
            file,
            "--algorithm",
            "nsga2",
            "--evaluations",
            60,
            "--seed",
            1,
            "--json",
            "--out",
            out,
        )
        found = _paths(_printed(*solve, "--start", "2027-03-01", "--time-unit", "hours"), "solve")
        found |= _paths(_printed("evaluate", file, "--json"), "evaluate")
        found |= _paths(json.loads((out / "result.json").read_text()), "result.json")
        found |= {path.name for path in out.iterdir()}
        for table in out.glob("*.csv"):
            found |= {
                f"{table.name}:{column}" for column in table.read_text().splitlines()[0].split(",")
            }
    attributes = "times jobs machines due release inventory_rate tardiness_rate batch_size"
    attributes += " size name start time_unit"
    found |= {f"shop.{name}" for name in attributes.split() if hasattr(shop, name)}
    toolbox = sifsga.make_toolbox(shop)
    return sorted(found | {f"toolbox.{name}" for name in vars(toolbox)})


if __name__ == "__main__":
    lines = ",\n".join(
        f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in names().items()
    )
    print(
        f'{{"flags": {json.dumps(flags())},\n"keys": {json.dumps(keys())},\n'
        f'"names": {{\n{lines}\n}}}}'
    )
