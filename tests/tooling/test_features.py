"""No feature names a later one. import-linter sees imports, but not fields and methods."""

import ast
import tomllib
from collections import defaultdict

from stack import paths

CONTRACTS = tomllib.loads((paths.CHECKOUT / "pyproject.toml").read_text())["tool"][
    "importlinter"
]["contracts"]
[LAYERS] = [one["layers"] for one in CONTRACTS if "placement" in one.get("layers", ())]
FEATURES = [name.strip("()") for name in reversed(LAYERS)]


def sources():
    for rank, feature in enumerate(FEATURES):
        for folder in ("models", "wizards"):
            for file in (paths.CHECKOUT / folder / feature).rglob("*.py"):
                yield rank, f"{folder}/{feature}/{file.name}", file.read_text()


def defined(tree):
    """Yield the models that a file defines, and what it adds to stock.buffer."""
    for owner in (node for node in tree.body if isinstance(node, ast.ClassDef)):
        for node in owner.body:
            match node:
                case ast.Assign([ast.Name("_name")], ast.Constant(name)) if (
                    "ddmrp" in name
                ):
                    yield name
                case ast.Assign([ast.Name(name)], ast.Call()) | ast.AnnAssign(
                    ast.Name(name)
                ):
                    if owner.name == "StockBuffer" or name.startswith("forecast_"):
                        yield name
                case ast.FunctionDef(name) if "_forecast" in name:
                    yield name


def used(tree):
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(attr=name) | ast.Constant(str(name)):
                yield name
            case ast.ImportFrom(module=str(module)) if module.startswith("models."):
                yield module.split(".")[1] + "/"


def later_names(files):
    trees = [(rank, path, ast.parse(text)) for rank, path, text in files]
    first = defaultdict(lambda: -1, {f"{name}/": n for n, name in enumerate(FEATURES)})
    for rank, _path, tree in trees:
        for name in defined(tree):
            first.setdefault(name, rank)
    return sorted(
        {
            (path, name)
            for rank, path, tree in trees
            for name in used(tree)
            if first[name] > rank
        }
    )


def test_no_feature_names_a_later_one():
    found = later_names(sources())
    assert not found, "\n".join(map(str, found))


def test_a_call_into_a_later_feature_is_found():
    early = (0, "early.py", "buffer.replaced_rule_ids")
    assert ("early.py", "replaced_rule_ids") in later_names([early, *sources()])
