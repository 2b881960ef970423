"""Describe the commands in bin/. Each one's flags are written as a signature."""

import argparse
import keyword
import os
import runpy
from importlib import import_module
from unittest.mock import patch

from .snapshots import PACKAGE, literal

# These hand all their arguments to another program.
_WITHOUT_FLAGS = ("odoo", "python")


class _Parsing(Exception):
    """Stops a command at the moment when it would read its arguments."""


def describe(root):
    sections = {}
    for file in sorted((root / "bin").iterdir()):
        if file.is_file() and os.access(file, os.X_OK):
            sections[f"bin/{file.name}"] = {}
            if file.name not in _WITHOUT_FLAGS:
                sections |= _sections(f"bin/{file.name}", _parser(file))
    return sections


def _parser(file):
    def stop(parser, *_arguments):
        raise _Parsing(parser)

    with (
        patch.object(argparse.ArgumentParser, "parse_args", stop),
        patch("signal.signal"),
    ):
        try:
            if file.name == "bench":
                import_module(f"{PACKAGE}.benchmarks.__main__").main([])
            else:
                runpy.run_path(str(file))
        except _Parsing as stopped:
            return stopped.args[0]
    raise AssertionError(f"{file} read no arguments.")


def _sections(command, parser):
    sections, entries, positional, flags = {}, {}, [], []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, child in action.choices.items():
                sections |= _sections(f"{command} {name}", child)
        elif not isinstance(action, argparse._HelpAction):
            optional = not action.required or action.nargs == "*"
            # A default list, such as every trial, may grow.
            value = "..." if action.nargs == "+" else literal(action.default)
            default = f"={value}" if optional else ""
            for flag in action.option_strings or [action.dest]:
                name = flag.lstrip("-").replace("-", "_")
                name += "_" * keyword.iskeyword(name)
                (flags if action.option_strings else positional).append(name + default)
                values = [_values_taken(action), *map(str, action.choices or ())]
                entries[flag] = " ".join(values)
    arguments = [*positional, "*", *flags] if flags else positional
    return sections | {command: entries | {"usage": f"({', '.join(arguments)})"}}


def _values_taken(action):
    words = {0: "switch", None: "one", "?": "none one", "+": "one many"}
    return (words | {"*": "none one many"}).get(action.nargs, str(action.nargs))
