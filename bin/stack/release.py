"""bin/release: record a commit as released, so that the tests protect it."""

import argparse
import ast

from . import databases, lifecycle, paths, steps
from .runtime import Runtime
from .steps import SetupError, locked, remove, step

_SNAPSHOTS = paths.CHECKOUT / "tests" / "released"


def record(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="bin/release",
        description="Record the public names of a commit in tests/released, and add "
        "it to the commits that the lifecycle tests upgrade from.",
    )
    parser.add_argument("commit", metavar="COMMIT")
    options = parser.parse_args(arguments)
    home = paths.state() / "release"
    with locked(home):
        remove(home)
        commit = lifecycle.export(options.commit, home / "source")
        manifest = ast.literal_eval((home / "source" / "__manifest__.py").read_text())
        folder = _SNAPSHOTS / manifest["version"]
        is_new = commit not in lifecycle.released_commits()
        if is_new and folder.exists():
            raise SetupError(
                f"Another commit was released as {folder.name}. "
                "Raise the version in __manifest__.py, and commit that first."
            )
        runtime = Runtime(test_tools=True, addon=home / "source", home=home)
        database = databases.own_database(runtime, "release")
        with step(f"Installing {folder.name} and reading its names"):
            database.copy_template("base")
            database.load("--init", paths.ADDON)
            # The recorder is this checkout's, and the add-on that it reads is the commit's.
            steps.run(
                [runtime.python, "-m", "released.record", database.name, folder],
                cwd=_SNAPSHOTS.parent,
                env=runtime.odoo_environment(),
            )
        database.drop()
    if is_new:
        with lifecycle.RELEASED.open("a") as file:
            file.write(f"{commit}  # {folder.name}\n")
    print(f"Commit {folder} and {lifecycle.RELEASED}.")
    return 0
