"""Tools for the set-up steps: progress, locks, commands and atomic writes."""

import fcntl
import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Command = Sequence[str | Path]
_HEARTBEAT_SECONDS = 20


class SetupError(Exception):
    """A failure that the user can act on, shown without a traceback."""


def say(message: str) -> None:
    """Show progress on standard error. Standard output is for the command's results."""
    print(f"{message}\n", end="", file=sys.stderr, flush=True)


def report(*lines: str) -> None:
    """Print results in one piece, so that the lines of two test workers do not mix."""
    print("".join(f"{line}\n" for line in lines if line), end="", flush=True)


@contextmanager
def step(title: str) -> Iterator[None]:
    """Announce a slow step, and show that it is still alive."""
    say(f"{title} ...")
    start, finished = time.monotonic(), threading.Event()

    def heartbeat() -> None:
        while not finished.wait(_HEARTBEAT_SECONDS):
            say(f"  still working ({time.monotonic() - start:.0f} s): {title}")

    threading.Thread(target=heartbeat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


@contextmanager
def locked(target: Path) -> Iterator[None]:
    """Lock ``target`` against other commands, at most until this process ends."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{target}.lock", "w") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            with step(f"Waiting for another command to finish with {target.name}"):
                fcntl.flock(file, fcntl.LOCK_EX)
        yield


def run(command: Command, **options: Any) -> str:
    """Return a command's output, or raise with the end of its messages."""
    name = Path(command[0]).name
    try:
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
            **options,
        )
    except OSError as error:
        raise SetupError(f"Cannot run {name}: {error}") from error
    if done.returncode:
        raise SetupError(f"{name} failed:\n{tail(done.stdout + done.stderr)}")
    return done.stdout


def tail(text: str, lines: int = 20) -> str:
    return "\n".join(text.strip().splitlines()[-lines:])


def build_folder(target: Path, build: Callable[[Path], None]) -> Path:
    """Unless ``target`` exists, let ``build`` fill a scratch folder, and rename that."""
    if target.exists():
        return target
    with locked(target):
        if not target.exists():
            scratch = Path(f"{target}.partial")
            remove(scratch)
            scratch.mkdir()
            build(scratch)
            scratch.rename(target)
    return target


def remove(folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)


def write(file: Path, text: str) -> None:
    """Replace a file atomically, so that no reader sees half of it."""
    scratch = Path(f"{file}.{os.getpid()}")
    scratch.write_text(text)
    scratch.replace(file)


def link(path: Path, target: Path) -> None:
    """Make ``path`` a symbolic link to ``target``, atomically."""
    if path.is_symlink() and path.readlink() == target:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = Path(f"{path}.{os.getpid()}")
    scratch.symlink_to(target)
    scratch.replace(path)
