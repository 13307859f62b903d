"""Both bundles, with their editors, in our own host. `.ci/run hosts` sets it up and runs it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from conftest import CYCLES, RunHost

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", "target")).resolve()
BUNDLES = Path(os.environ.get("BEEBTONE_BUNDLES", TARGET / "bundled")).resolve()
HOST = str(TARGET / "debug" / "test-host")
SCENARIOS = [
    line.split() for line in subprocess.check_output([HOST, "list"], text=True).splitlines()
]

LOST_WINDOW = "the_sound_outlives_a_window_destroyed_under_the_editor"
MID_GESTURE = "an_instance_can_be_removed_in_mid_gesture"


def command(kind: str, scenario: str, cycles: int = CYCLES) -> list[str]:
    return [HOST, "run", str(BUNDLES / f"Beebtone.{kind}"), scenario, f"--cycles={cycles}"]


@pytest.mark.parametrize(("kind", "scenario"), SCENARIOS)
def test_scenario(
    run_host: RunHost, capfd: pytest.CaptureFixture[str], kind: str, scenario: str
) -> None:
    run_host(command(kind, scenario))
    # The editor survives a panic, so only the log shows one.
    if scenario != LOST_WINDOW:
        assert ("panicked" in capfd.readouterr().err) == (scenario == MID_GESTURE)


@pytest.mark.parametrize("kind", ["clap", "vst3"])
def test_a_panic_in_the_renderer_ends_neither_host_nor_sound(
    run_host: RunHost, capfd: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch, kind: str
) -> None:
    # With no EGL driver the editor falls back on GLX, which reports a lost window.
    monkeypatch.setenv("__EGL_VENDOR_LIBRARY_FILENAMES", "none")
    for seed in range(20):
        # Each process loses its window only once, because Mesa's software GLX sends the server
        # malformed requests after that.
        run_host([*command(kind, LOST_WINDOW, cycles=1), f"--seed={seed}"])
        if "panicked" in capfd.readouterr().err:
            return
    pytest.fail("the renderer never panicked, so nothing was tested")


@pytest.mark.parametrize("kind", ["clap", "vst3"])
@pytest.mark.parametrize("display", ["3840x2160"], indirect=True)
def test_a_first_window_is_zoomed_on_a_4k_screen(run_host: RunHost, kind: str) -> None:
    run_host(command(kind, "a_first_window_suits_the_screen"))


def test_the_editor_opens_and_closes_under_automation_in_pedalboard(
    run_host: RunHost, capfd: pytest.CaptureFixture[str]
) -> None:
    script = Path(__file__).with_name("pedalboard_session.py")
    run_host([sys.executable, str(script), str(BUNDLES / "Beebtone.vst3"), str(CYCLES)])
    assert "panicked" not in capfd.readouterr().err
