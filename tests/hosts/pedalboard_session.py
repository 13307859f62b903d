"""Opens and closes the editor in pedalboard while another thread plays. Takes BUNDLE CYCLES."""

import ctypes
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import Any

from pedalboard._pedalboard import PARAMETER_NAME_REGEXES_TO_IGNORE, load_plugin

PARAMETER_NAME_REGEXES_TO_IGNORE.add(re.compile(r"MIDI Ch\. "))

RATES = [48_000, 44_100, 96_000]
CYCLES_IN_AN_INSTANCE = 5
BLOCKS_WITH_EDITOR = 200

# JUCE's own X requests fail on a display with no window manager. Without an error handler, Xlib
# would then end the process.
IGNORE_ERROR = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)(lambda *_: 0)

# A plugin has no static type, since its parameters are attributes that appear when it is loaded.
Plugin = Any


def play(plugin: Plugin, rate: int, close: Event, closed: Event) -> int:
    """Asks for the editor to close, and plays until it has. Gives the count of silent blocks."""
    gain = plugin.parameters["gain"]
    block = silent = 0
    try:
        while not closed.is_set():
            gain.raw_value = 0.6 + block % 20 / 100
            notes = [(bytes([0x90, 60, 127]), 0.0)] if block == 0 else []
            silent += not plugin(notes, 0.005, rate, buffer_size=256, reset=False).any()
            block += 1
            if block == BLOCKS_WITH_EDITOR:
                close.set()
            time.sleep(0.001)
    finally:
        close.set()
    return silent


def main(bundle: str, cycles: int) -> None:
    ctypes.CDLL("libX11.so.6").XSetErrorHandler(IGNORE_ERROR)
    plugin: Plugin = load_plugin(bundle)
    for cycle in range(cycles):
        state = plugin.raw_state
        if cycle % CYCLES_IN_AN_INSTANCE == CYCLES_IN_AN_INSTANCE - 1:
            plugin = load_plugin(bundle)
        plugin.raw_state = state
        rate = RATES[cycle % len(RATES)]
        # A new rate must be set from the main thread.
        plugin([], 0.005, rate, buffer_size=256, reset=False)
        close, closed = Event(), Event()
        with ThreadPoolExecutor() as threads:
            silent_blocks = threads.submit(play, plugin, rate, close, closed)
            try:
                plugin.show_editor(close)
            finally:
                closed.set()
        assert silent_blocks.result() == 0


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
