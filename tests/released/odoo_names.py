"""Describe what the add-on gives a database: models, fields, methods, XML ids, routes."""

import inspect
from collections import defaultdict

from odoo import http, models

from .snapshots import ADDON, PACKAGE, signature

# Odoo makes the XML ids of these from the models and fields, which are listed anyway.
_GENERATED = ("ir.model", "ir.model.fields", "ir.model.fields.selection")
_GENERATED += ("ir.model.constraint", "ir.model.inherit")


def describe(env):
    sections = {"XML ids": _xml_ids(env), "routes": routes()}
    for name in env.registry:
        model = env[name]
        if any(_is_ours(base) for base in type(model).__mro__):
            sections[name] = _fields(model) | _methods(model)
    return sections


def _is_ours(owner):
    return owner.__module__.startswith(f"{PACKAGE}.")


def _fields(model):
    entries = {}
    for name, field in model._fields.items():
        if ADDON not in field._modules or name in (
            *models.MAGIC_COLUMNS,
            "display_name",
        ):
            continue
        words = [field.type]
        if field.relational:
            words.append(field.comodel_name)
        if field.type == "selection":
            words += map(str, field.get_values(model.env))
        entries[name] = " ".join(words)
    return entries


def _methods(model):
    """Return the public methods, except those that override another add-on's."""
    bases = [b for b in type(model).__mro__ if getattr(b, "pool", None) is None]
    ours = {name for base in bases if _is_ours(base) for name in vars(base)}
    theirs = {name for base in bases if not _is_ours(base) for name in vars(base)}
    entries, remote = {}, defaultdict(list)
    for name in sorted(ours - theirs):
        method = getattr(type(model), name, None)
        if inspect.isfunction(method) and not name.startswith("_"):
            entries[name] = signature(method)
            if not getattr(method, "_api_private", False):
                ids = "without" if getattr(method, "_api_model", False) else "with"
                remote[f"RPC {ids} ids"].append(name)
    return entries | {kind: " ".join(names) for kind, names in remote.items()}


def _xml_ids(env):
    names = defaultdict(list)
    domain = [("module", "=", ADDON), ("model", "not in", _GENERATED)]
    for row in env["ir.model.data"].search(domain, order="name"):
        names[row.model].append(row.name)
    return {model: " ".join(found) for model, found in names.items()}


def routes(wanted=_is_ours):
    entries = {}
    for controller in filter(wanted, _subclasses(http.Controller)):
        for base in controller.__mro__:
            for name, method in vars(base).items():
                for route in getattr(method, "original_routing", {}).get("routes", ()):
                    entries[route] = signature(getattr(controller, name))
    return entries


def _subclasses(owner):
    for child in owner.__subclasses__():
        yield child
        yield from _subclasses(child)
