"""The bundled VST3 in pedalboard, a JUCE host. `.ci/run pedalboard` sets it up and runs it."""

import os
import re
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from pedalboard._pedalboard import PARAMETER_NAME_REGEXES_TO_IGNORE, load_plugin

from measure import RATE, Samples, between, level_db, strongest_keys

VST3 = Path(os.environ.get("BEEBTONE_VST3", "target/bundled/Beebtone.vst3")).resolve()
HALF_A_CENT = 0.005
ONE_VOICE_DB = pytest.approx(-18, abs=1)
SUSTAIN_PEDAL = 64

# VST3 carries each controller of each channel as a parameter, and probing them takes 20 seconds.
PARAMETER_NAME_REGEXES_TO_IGNORE.add(re.compile(r"MIDI Ch\. "))

# A plugin has no static type, since its parameters are attributes that appear when it is loaded.
Plugin = Any
Message = tuple[bytes, float]


def load() -> Plugin:
    return load_plugin(str(VST3))


@pytest.fixture
def plugin() -> Plugin:
    return load()


def note(key: int, start: float, end: float) -> list[Message]:
    return [(bytes([0x90, key, 127]), start), (bytes([0x80, key, 0]), end)]


def pedal(value: int, seconds: float) -> Message:
    return (bytes([0xB0, SUSTAIN_PEDAL, value]), seconds)


def bend(value: int, seconds: float) -> Message:
    return (bytes([0xE0, value & 127, value >> 7]), seconds)


def play(plugin: Plugin, messages: list[Message], seconds: float) -> Samples:
    in_order = sorted(messages, key=lambda message: message[1])
    # The blocks are small because this host moves a controller's event to the start of its block.
    sound: Samples = plugin(in_order, seconds, RATE, buffer_size=256, reset=False)
    assert np.isfinite(sound).all()
    return sound


def held_part_of(plugin: Plugin, *keys: int) -> Samples:
    messages = [message for key in keys for message in note(key, 0.1, 1.2)]
    return between(play(plugin, messages, 1.5), 0.2, 1.2)


def test_it_loads_as_an_instrument(plugin: Plugin) -> None:
    assert (plugin.name, plugin.is_instrument) == ("Beebtone", True)


@pytest.mark.parametrize("key", [21, 45, 60, 69, 93, 108])
def test_a_key_is_in_tune(plugin: Plugin, key: int) -> None:
    assert strongest_keys(held_part_of(plugin, key), 1) == pytest.approx([key], abs=HALF_A_CENT)


def test_a_chord_has_all_its_notes(plugin: Plugin) -> None:
    chord = [60, 64, 67]
    assert strongest_keys(held_part_of(plugin, *chord), 3) == pytest.approx(chord, abs=HALF_A_CENT)


def test_a_note_starts_on_time_and_ends_in_exact_silence(plugin: Plugin) -> None:
    sound = play(plugin, note(69, 0.25, 0.75), 1.5)
    assert not between(sound, 0, 0.25).any()
    assert level_db(between(sound, 0.25, 0.251)) > -30
    assert level_db(between(sound, 0.3, 0.75)) == ONE_VOICE_DB
    assert not between(sound, 1.0, 1.5).any()


def test_gain_is_heard(plugin: Plugin) -> None:
    before = level_db(held_part_of(plugin, 69))
    plugin.gain = -12.0
    assert level_db(held_part_of(plugin, 69)) - before == pytest.approx(-12, abs=0.1)


def test_bbc_micro_tuning_gives_middle_c_the_period_469(plugin: Plugin) -> None:
    plugin.tuning = "BBC Micro"
    key = 69 + 12 * np.log2(125_000 / 469 / 440)
    assert strongest_keys(held_part_of(plugin, 60), 1) == pytest.approx([key], abs=HALF_A_CENT)


def test_the_sustain_pedal_holds_a_note_until_it_is_lifted(plugin: Plugin) -> None:
    sound = play(plugin, [pedal(127, 0.05), *note(69, 0.1, 0.3), pedal(0, 1.0)], 1.5)
    held = level_db(between(sound, 0.15, 0.3))
    assert held == ONE_VOICE_DB
    assert level_db(between(sound, 0.6, 0.95)) == pytest.approx(held, abs=0.1)
    assert not between(sound, 1.25, 1.5).any()


@pytest.mark.parametrize(("value", "semitones"), [(0, -2), (12_288, 1), (16_383, 2)])
def test_bend_moves_a_held_note_and_lets_it_back(
    plugin: Plugin, value: int, semitones: int
) -> None:
    sound = play(plugin, [*note(69, 0, 2), bend(value, 0.2), bend(8192, 1.1)], 2)
    heard = [strongest_keys(between(sound, start, start + 0.6), 1)[0] for start in (0.4, 1.3)]
    assert heard == pytest.approx([69 + semitones, 69], abs=HALF_A_CENT)


def test_a_saved_state_gives_another_instance_the_same_sound(plugin: Plugin) -> None:
    plain = held_part_of(plugin, 60)
    plugin.gain = -6.0
    plugin.part_1_transpose = "7 st"
    original = held_part_of(plugin, 60)

    restored = load()
    restored.raw_state = plugin.raw_state
    sound = held_part_of(restored, 60)
    assert strongest_keys(sound, 1) == pytest.approx([67], abs=HALF_A_CENT)
    assert level_db(sound) - level_db(plain) == pytest.approx(-6, abs=0.1)
    assert level_db(sound - original) < level_db(original) - 60
