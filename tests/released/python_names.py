"""Find the Python names that a release made public, and describe them.

These are the engine's exports, and each module and public name of the add-on that the
docs, tests or benchmarks import or use.
"""

import ast
import enum
import inspect
import re
import typing
from collections import defaultdict
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path
from types import ModuleType

from odoo.models import BaseModel

from .snapshots import PACKAGE, signature

_CODE_BLOCK = re.compile(r"```python\n(.*?)```", re.DOTALL)
_NAME_IN_PROSE = re.compile(r"`(engine(?:\.\w+)+)")
_FILE_IN_PROSE = re.compile(r"`((?:engine|display)/[\w/]+)\.py`")


def public(root: Path):
    """Return the public names of the add-on in ``root``, by module."""
    paths = {f"engine.{name}" for name in _module("engine").__all__}
    for folder in ("tests", "benchmarks"):
        for file in (root / folder).rglob("*.py"):
            package = ".".join([PACKAGE, *file.relative_to(root).parent.parts])
            used = _used(file.read_text(), package)
            # What the files of one folder take from each other is their own affair.
            paths |= {path for path in used if path.split(".")[0] != folder}
    for file in [root / "README.md", *(root / "docs").glob("*.md")]:
        text = file.read_text()
        paths |= set(_NAME_IN_PROSE.findall(text))
        paths |= {path.replace("/", ".") for path in _FILE_IN_PROSE.findall(text)}
        for code in _CODE_BLOCK.findall(text):
            paths |= _used(code, PACKAGE)
    names = defaultdict(set)
    for path in paths:
        module, name = _split(path)
        if module:
            names[module] |= {name} if name and not name.startswith("_") else set()
    return names


def _used(source, package):
    """Return the dotted paths within the add-on that some source code refers to."""
    nodes, bound = list(ast.walk(ast.parse(source))), {}
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            bound |= {a.asname or a.name: f"{module}.{a.name}" for a in node.names}
        elif isinstance(node, ast.Import):
            bound |= {a.asname or a.name: a.name for a in node.names}
    written = [ast.unparse(node) for node in nodes if isinstance(node, ast.Attribute)]
    for node in nodes:
        # A name may also be given as text, as in patch.object(module, "NAME").
        match node:
            case ast.Call(args=[ast.Name(owner), ast.Constant(str(name)), *_]):
                written.append(f"{owner}.{name}")
            case ast.Constant(str(name)) if name.isupper() and name.isidentifier():
                written += [f"{owner}.{name}" for owner in bound]
    paths = set(bound.values())
    for text in written:
        first, _, rest = text.partition(".")
        if first in bound or text.startswith(PACKAGE):
            paths.add(f"{bound.get(first, first)}.{rest}")
    # The tests of bin/ import its package by the short name.
    paths = {re.sub(r"^stack\.", f"{PACKAGE}.bin.stack.", path) for path in paths}
    return {p.removeprefix(f"{PACKAGE}.") for p in paths if p.startswith(f"{PACKAGE}.")}


def _module(path):
    return import_module(f"{PACKAGE}.{path}")


def _split(path):
    """Return the module at the start of a dotted path, and the next name if it exists."""
    module, *rest = path.split(".")
    if module == "tests":
        return None, None
    for name in rest:
        value = getattr(_module(module), name, None)
        if value is not None and not isinstance(value, ModuleType):
            return module, name
        try:
            _module(f"{module}.{name}")
        except ModuleNotFoundError:
            break
        module = f"{module}.{name}"
    return module, None


def describe(names):
    """Return the snapshot of these names. Those that do not exist are left out."""
    sections = {}
    for path, wanted in names.items():
        try:
            module = _module(path)
        except ModuleNotFoundError:
            continue
        sections[path] = {}
        for name in wanted:
            if hasattr(module, name):
                sections[path] |= _entries(
                    name, getattr(module, name), path == "engine"
                )
    return sections


def without_repeats(sections):
    """Where a module holds one of the engine's exports, keep only its name there."""
    exports = sections["engine"]
    for path, entries in sections.items():
        for name in [n for n in entries if entries[n] == exports.get(n)]:
            if path != "engine":
                del entries[name]
                entries.setdefault(name.split(".")[0], "")
    return sections


def today(released):
    """Return today's snapshot of the names in a released one."""
    return describe(
        {path: {key.split(".")[0] for key in rows} for path, rows in released.items()}
    )


def _entries(name, value, exported):
    if inspect.isclass(value):
        return _class_entries(name, value)
    if callable(value) and not typing.get_origin(value):
        return {name: signature(value)}
    if exported and isinstance(value, dict):
        return {name: " ".join(map(str, value))}
    return {name: ""}


def _class_entries(name, owner):
    if issubclass(owner, enum.Enum):
        members = owner.__members__.items()
        return {name: " ".join(f"{key}:{member.value}" for key, member in members)}
    if issubclass(owner, BaseModel):  # odoo_names.py describes the models.
        return {name: ""}
    ours = [base for base in owner.__mro__ if base.__module__.startswith(PACKAGE)]
    entries, attributes = {name: ""}, set()
    if issubclass(owner, Exception):
        entries[f"{name}.bases"] = " ".join(
            base.__name__ for base in owner.__mro__[1:-2]
        )
    if any({"__init__", "__new__"} & set(vars(base)) for base in ours):
        entries[name] = signature(owner)
    for base in ours:
        for key in {*vars(base), *inspect.get_annotations(base)}:
            if key.startswith("_"):
                continue
            if inspect.isroutine(member := _member(owner, key)):
                entries[f"{name}.{key}"] = signature(member)
            else:
                attributes.add(key)
    if attributes:
        entries[f"{name}.attributes"] = " ".join(sorted(attributes))
    return entries


def _member(owner, key):
    """Return a class's method or attribute, following an alias to its present name."""
    member = getattr(owner, key, None)
    if isinstance(member, property) and member.fget.__module__ == f"{PACKAGE}.aliases":
        try:
            member = member.fget(owner)
        except AttributeError:  # The present name is a field without a default.
            return None
    return member if callable(member) else None
