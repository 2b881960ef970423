"""Build a database at an earlier commit, and hand it to the tests in tests/lifecycle."""

from pathlib import Path

from . import databases, odoo_log, paths, plain_tests, steps, system
from .runtime import Runtime
from .steps import SetupError, locked, remove, report, say, step
from .tally import Tally

FOLDER = paths.CHECKOUT / "tests" / "lifecycle"
RELEASED = Path(__file__).with_name("released.txt")


def run(runtime: Runtime, files: list[Path], commits: list[str]) -> Tally:
    with locked(paths.state() / "lifecycle"):
        tallies = [
            _run_from(runtime, files, commit)
            for commit in commits or _default_commits()
        ]
    return sum(tallies, Tally())


def released_commits() -> list[str]:
    lines = (line.partition("#")[0] for line in RELEASED.read_text().splitlines())
    return " ".join(lines).split()


def _default_commits() -> list[str | None]:
    """Return the released commits. None stands for the working tree."""
    if (paths.CHECKOUT / ".git").exists():
        return [*released_commits()]
    say("This is no git clone, so the upgrade starts from the working tree.")
    return [None]


def export(commit: str, folder: Path, repository: Path = paths.CHECKOUT) -> str:
    """Write the files of ``commit`` into ``folder``, and return its full hash."""
    system.require("git")
    git = ["git", "-C", str(repository)]
    shallow = steps.run([*git, "rev-parse", "--is-shallow-repository"]).strip()
    find = ["rev-parse", "--verify", "--end-of-options", f"{commit}^{{commit}}"]
    try:
        found = steps.run([*git, *find]).strip()
    except SetupError as error:
        advice = " It is shallow: run git fetch --unshallow." * (shallow == "true")
        raise SetupError(
            f"This clone has no commit '{commit}' to upgrade from.{advice}"
        ) from error
    folder.mkdir(parents=True)
    archive = folder.with_suffix(".tar")
    steps.run([*git, "archive", f"--output={archive}", found])
    steps.run(["tar", "-xf", archive, "-C", folder])
    return found


def _run_from(runtime: Runtime, files: list[Path], commit: str | None) -> Tally:
    home, earlier = paths.state() / "lifecycle", runtime
    remove(home)
    home.mkdir()
    if commit:
        export(commit, home / "source")
        earlier = Runtime(test_tools=True, addon=home / "source", home=home)
    database = databases.own_database(runtime, "lifecycle")
    database.copy_template("base")
    file = paths.log("lifecycle")
    file.unlink(missing_ok=True)
    given = {
        "LIFECYCLE_DATABASE": database.name,
        "LIFECYCLE_LOG": str(file),
        "LIFECYCLE_SOURCE": str(home / "source" if commit else paths.CHECKOUT),
        "LIFECYCLE_SNAPSHOTS": str(home / "snapshots.json"),
    }
    with step(f"Building a database at {commit or 'the working tree'}"):
        steps.run(
            [runtime.python, "-P", "-X", "faulthandler", FOLDER / "build.py"],
            env=earlier.odoo_environment() | given,
        )
    # The earlier commit's log is kept apart: its warnings must not fail today's tests.
    file.replace(paths.log("lifecycle-build"))
    tally = plain_tests.run(runtime, files, runtime.odoo_environment() | given)
    log = odoo_log.read(file.read_text(errors="replace") if file.exists() else "")
    report(*log.problems, *sorted(log.faults), f"Odoo's log: {file}")
    # Scheduled actions and the uninstaller raise no errors: they only log them.
    errors = any(not problem.startswith("WARNING") for problem in log.problems)
    return tally + Tally(failed=int(errors or bool(log.faults)))
