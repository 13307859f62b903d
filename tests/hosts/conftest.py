"""Fixtures that start a virtual display, and run a host on it."""

import os
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

CYCLES = int(os.environ.get("BEEBTONE_CYCLES", "10"))
# The timeout is generous, because its only job is to fail a test whose host hangs.
TIMEOUT_SECONDS = 120 + 10 * CYCLES

RunHost = Callable[[list[str]], None]


@pytest.fixture
def display(request: pytest.FixtureRequest) -> Iterator[str]:
    """Starts a display for each test, so that no test inherits a pressed mouse button."""
    size = getattr(request, "param", "1400x1000")
    options = ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", f"{size}x24"]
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
    """Gives a function that runs a command on the display and expects a clean exit."""

    def run(command: list[str]) -> None:
        # An empty home folder keeps the user's presets and display scale out of the test.
        own = {"DISPLAY": display, "HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
        environment = {**os.environ, **own, "LIBGL_ALWAYS_SOFTWARE": "1"}
        subprocess.check_call(command, env=environment, timeout=TIMEOUT_SECONDS)

    return run
