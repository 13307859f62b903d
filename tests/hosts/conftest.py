"""A display of the tests' own, and running a host on it."""

import os
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

CYCLES = int(os.environ.get("BEEBTONE_CYCLES", "10"))
# Only turns a host that hangs into a failure.
PATIENCE_SECONDS = 120 + 10 * CYCLES

RunHost = Callable[[list[str]], None]


@pytest.fixture
def display() -> Iterator[str]:
    """New for each test, so that none inherits a pressed button."""
    options = ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1400x1000x24"]
    with subprocess.Popen(["Xvfb", *options], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            number = server.stdout.readline().strip()
            assert number, "Xvfb did not start"
            yield f":{number}"
        finally:
            server.terminate()


@pytest.fixture
def run_host(display: str, tmp_path: Path) -> RunHost:
    """Runs a command on the display, and expects a clean exit."""

    def run(command: list[str]) -> None:
        # An empty home keeps the user's presets and scale out of it.
        own = {"DISPLAY": display, "HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
        environment = {**os.environ, **own, "LIBGL_ALWAYS_SOFTWARE": "1"}
        subprocess.check_call(command, env=environment, timeout=PATIENCE_SECONDS)

    return run
