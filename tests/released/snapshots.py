"""Store the public names of a release, and compare them with today's.

A snapshot is an INI file in the folder of its version. A section is a module, a model
or a command, and each entry in it has one of two forms:

- A signature, in brackets. Every call that it allowed must still mean the same.
- A list of words, such as a field's type and selection values. Each word must stay.

So a new name, a new word or a new optional argument always passes.
"""

import ast
import configparser
import dataclasses
import enum
import inspect
import textwrap
from inspect import Parameter
from pathlib import Path

ADDON = "ddmrp_forecast"
PACKAGE = f"odoo.addons.{ADDON}"
FOLDER = Path(__file__).parent


def write(file, sections):
    lines = ["# Written by bin/release. Do not edit."]
    for section, entries in sorted(sections.items()):
        lines += ["", f"[{section}]"]
        for name, detail in sorted(entries.items()):
            lines += textwrap.wrap(
                f"{name} = {detail}",
                width=110,
                subsequent_indent="    ",
                break_long_words=False,
                break_on_hyphens=False,
            )
    file.write_text("\n".join(lines) + "\n")


def read(file):
    parser = configparser.ConfigParser(delimiters=["="], interpolation=None)
    parser.optionxform = str
    parser.read_string(file.read_text())
    return {
        section: {name: text.replace("\n", " ").strip() for name, text in rows.items()}
        for section, rows in parser.items()
        if section != parser.default_section
    }


def files(kind):
    """Return every release's snapshot of one kind: python, odoo or commands."""
    found = sorted(FOLDER.glob(f"*/{kind}.ini"))
    assert found, f"No release has a {kind}.ini in {FOLDER}."
    return found


def breaks(released, present):
    """Return one sentence for each released name or call that no longer works."""
    found = []
    for section, entries in released.items():
        if section not in present:
            found.append(f"{section} is gone")
            continue
        for name, detail in entries.items():
            problems = _problems(detail, present[section].get(name))
            found += [f"{section}: {name} {problem}" for problem in problems]
    return found


def _problems(old, new):
    if new is None:
        return ["is gone"]
    if not old.startswith("("):
        return [f"has lost {word}" for word in old.split() if word not in new.split()]
    if not new.startswith("("):
        return ["can no longer be called"]
    return list(_call_problems(_parse(old), _parse(new)))


def _call_problems(old, new):
    old_order, new_order = _positional(old), _positional(new)
    kinds = {argument.kind for argument in new.values()}
    for name, before in old.items():
        after = new.get(name)
        if before.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD):
            if before.kind not in kinds:
                yield f"no longer takes {before}"
        elif after is None:
            yield f"has lost the argument {name}"
        elif name in old_order and (
            name not in new_order or old_order.index(name) != new_order.index(name)
        ):
            yield f"has moved the argument {name}"
        elif after.kind is Parameter.POSITIONAL_ONLY and after.kind is not before.kind:
            yield f"no longer takes {name} by name"
        elif before.default is not Parameter.empty and not _same_default(before, after):
            yield f"has changed the default of {name}"
    for name, after in new.items():
        variadic = after.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
        if name not in old and not variadic and after.default is Parameter.empty:
            yield f"needs the new argument {name}"


def _same_default(before, after):
    if before.default is ...:
        return after.default is not Parameter.empty
    return before.default == after.default


def _positional(arguments):
    by_position = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
    return [
        name for name, argument in arguments.items() if argument.kind in by_position
    ]


def _parse(text):
    """Return the arguments of a stored signature, by name."""
    return inspect.signature(eval(f"lambda {text[1:-1]}: None", {})).parameters


class _Text(str):
    def __repr__(self):
        return str(self)


def literal(value):
    """Return a default as source text, or ``...`` if it has no literal form."""
    if isinstance(value, enum.Enum):
        value = value.value
    try:
        ast.literal_eval(repr(value))
    except (ValueError, SyntaxError):
        return _Text("...")
    return _Text(repr(value))


def signature(function):
    """Return the arguments of a function or class, with defaults and without types."""
    factories = {}
    if dataclasses.is_dataclass(function):
        factories = {f.name: f.default_factory for f in dataclasses.fields(function)}
    arguments = []
    for name, argument in inspect.signature(function).parameters.items():
        default = argument.default
        if callable(factories.get(name)):
            default = factories[name]()
        if default is not Parameter.empty:
            default = literal(default)
        arguments.append(Parameter(name, argument.kind, default=default))
    return str(inspect.Signature(arguments))
