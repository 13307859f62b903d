"""An arranged MIDI file in FluidSynth, a General MIDI player. `.ci/run fluidsynth` runs it."""

import os
import subprocess
from pathlib import Path

import mido  # type: ignore[import-untyped]
import numpy as np
import pytest

COMMAND = Path(os.environ.get("BEEBTONE_COMMAND", "target/release/beebtone")).resolve()
SOUNDFONT = "/usr/share/sounds/sf2/TimGM6mb.sf2"
KEYS_BY_CHANNEL = {0: [76, 74, 72, 74], 1: [36, 43, 41, 43], 2: [67, 65, 64, 65], 9: [36, 38] * 2}


def run(*arguments: str | Path) -> None:
    # FluidSynth renders for ever if a note hangs.
    subprocess.run(arguments, check=True, timeout=20)


@pytest.mark.parametrize("name", ["Tune", "Bass", "Third Voice", "Drums"])
def test_each_track_sounds(name: str, tmp_path: Path) -> None:
    song, path, sound = mido.MidiFile(), tmp_path / "song.mid", tmp_path / "sound.raw"
    for channel, keys in KEYS_BY_CHANNEL.items():
        track = song.add_track()
        for key in keys:
            track.append(mido.Message("note_on", channel=channel, note=key))
            track.append(mido.Message("note_off", channel=channel, note=key, time=480))
    song.save(path)
    run(COMMAND, "render", path, "--arrange", "-o", tmp_path / "arranged.mid")

    # The other tracks keep their controllers, since those can silence this one.
    arranged = mido.MidiFile(tmp_path / "arranged.mid")
    for track in arranged.tracks:
        for message in track:
            if track.name != name and message.type == "note_on":
                message.velocity = 0
    arranged.save(path)
    run("fluidsynth", "-niq", "-T", "raw", "-O", "float", "-F", sound, SOUNDFONT, path)
    assert np.abs(np.fromfile(sound, np.float32)).max() > 0.005
