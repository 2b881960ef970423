"""Python and Odoo as this checkout runs them."""

import os
import socket
import subprocess
from functools import cached_property
from pathlib import Path

from . import odoo_source, paths, postgres, virtualenv
from .steps import link, write

LOOPBACK = "127.0.0.1"
_ONE_THREAD = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")


class Runtime:
    """Sets up each part the first time that it is asked for."""

    def __init__(
        self,
        *,
        test_tools: bool,
        addon: Path = paths.CHECKOUT,
        home: Path | None = None,
    ) -> None:
        """To run another copy of the ``addon``, give a ``home`` for its link and settings."""
        self.venv = virtualenv.ensure(test_tools=test_tools)
        self.python = str(self.venv / "bin" / "python")
        self._home = home or paths.state()
        self.addons = self._home / "site" / "odoo" / "addons"
        link(self.addons / paths.ADDON, addon)

    @cached_property
    def source(self) -> Path:
        return odoo_source.ensure()

    @cached_property
    def server(self) -> postgres.Server:
        return postgres.ensure(self.venv)

    def python_environment(self) -> dict[str, str]:
        """Return variables under which ``odoo.addons`` holds this checkout."""
        # ``odoo`` and ``odoo.addons`` are namespace packages: each root adds to them.
        roots = [self._home / "site", self.source]
        if not (self.source / "odoo" / "addons" / "stock").exists():
            # A clone keeps the applications outside the package.
            roots.append(paths.state("site-" + paths.digest(str(self.source))))
            link(roots[-1] / "odoo" / "addons", self.source / "addons")
        search = [str(self.venv / "bin"), os.environ.get("PATH", os.defpath)]
        return {
            **os.environ,
            **dict.fromkeys(_ONE_THREAD, "1"),
            # Compiling Odoo at every start takes seconds, so the cache keeps bytecode.
            "PYTHONDONTWRITEBYTECODE": "",
            "PYTHONPYCACHEPREFIX": str(paths.cache() / "bytecode"),
            "PYTHONPATH": os.pathsep.join(map(str, roots)),
            "PATH": os.pathsep.join(search),
        }

    def odoo_environment(self) -> dict[str, str]:
        """Return variables that also give Odoo its configuration and database."""
        settings = {
            "addons_path": self.addons,
            "data_dir": paths.state("data"),
            "http_interface": LOOPBACK,
            "list_db": False,
            "skip_auto_install": True,
            "limit_time_real": 0,
            "limit_memory_hard": 0,
            "limit_memory_soft": 0,
            "publisher_warranty_url": "",
            # Without -d, Odoo runs the scheduled actions of every database it finds.
            "max_cron_threads": 1 if self.server.private else 0,
        }
        file = self._home / "odoo.conf"
        write(
            file, "[options]\n" + "".join(f"{k} = {v}\n" for k, v in settings.items())
        )
        environment = postgres.without_connection(self.python_environment())
        return environment | self.server.variables | {"ODOO_RC": str(file)}

    def odoo(self, *arguments: str) -> list[str]:
        return [self.python, "-P", "-m", "odoo", *arguments]

    def script(self, name: str, *arguments: str) -> list[str]:
        """Return the command for one of the scripts that run inside Odoo."""
        file = paths.CHECKOUT / "bin" / "in_odoo" / f"{name}.py"
        return [self.python, "-P", str(file), *arguments]

    def run_odoo(self, command: list[str], database: str, log: Path) -> bool:
        """Run Odoo until it has loaded ``database``, and tell whether all went well."""
        options = ("-d", database, "--stop-after-init", "--max-cron-threads=0")
        with log.open("w") as output:
            done = subprocess.run(
                [*command, *options],
                env=self.odoo_environment(),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                close_fds=False,  # Odoo inherits the lock that keeps PostgreSQL up.
                check=False,
            )
        return done.returncode == 0


def free_port(*preferred: int) -> int:
    """Return the first of these loopback ports that is free, else any free one."""
    for port in (*preferred, 0):
        with socket.socket() as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((LOOPBACK, port))
            except OSError:
                continue
            return int(probe.getsockname()[1])
    raise OSError("No loopback port is free.")
