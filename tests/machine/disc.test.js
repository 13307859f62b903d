// Boots the discs that the command makes, in an emulator. The environment variable BEEBTONE names
// the command, and EXAMPLES names the folder of listings.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { env } from "node:process";
import { after, test } from "node:test";

import { CYCLES_PER_TICK, ESCAPE, Machine } from "./machine.js";
import { fromFirstSound, ticksOf } from "./ticks.js";

/** The time that a disc is allowed for loading, and for its player to assemble itself. */
const MAX_START_TICKS = 400;
const folder = mkdtempSync(join(tmpdir(), "beebtone-"));
after(() => rmSync(folder, { recursive: true }));

function render(input, name, ...flags) {
    execFileSync(env.BEEBTONE, ["render", input, "-o", join(folder, name), ...flags]);
    return readFileSync(join(folder, name));
}

/** Writes a MIDI file of one track, which is given in hexadecimal, and returns its path. */
function midiFile(hex) {
    const track = Buffer.from(hex, "hex");
    const header = Buffer.from("MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0", "latin1");
    writeFileSync(join(folder, "song.mid"), Buffer.concat([header, Buffer.of(track.length), track]));
    return join(folder, "song.mid");
}

function assertStopsOnEscape(machine) {
    machine.beeb.keyDown(ESCAPE);
    machine.run(5);
    machine.beeb.keyUp(ESCAPE);
    assert.deepEqual(machine.run(50), Array(50).fill(""));
    assert.match(machine.screen(), /BASIC.*>/s);
}

async function assertPlays(model, input, count, ...flags) {
    const disc = render(input, "tune.ssd", "--title", "A Test", ...flags);
    const machine = await Machine.booted(model, disc);
    const vgm = render(input, "tune.vgm", "--frames", "100", ...flags);
    const wanted = ticksOf(vgm, count + MAX_START_TICKS);
    const heard = fromFirstSound(machine.run(count + MAX_START_TICKS), count);
    assert.deepEqual(heard, fromFirstSound(wanted, count));
    assert.match(machine.screen(), /A Test/);
    return machine;
}

for (const model of ["B-DFS1.2", "B1770", "Master"]) {
    test(`a tune plays to the tick on ${model}, and ends in silence at the prompt`, async () => {
        const machine = await assertPlays(model, join(env.EXAMPLES, "three-part-tune.bas"), 1100);
        assert.match(machine.screen(), /BASIC.*>/s);
    });
}

for (const lead of ["Tracker Lead", "Echo Lead"]) {
    test(`a band of four presets with ${lead} plays to the tick`, async () => {
        const sounds = [`1=${lead}`, "2=Punch Bass", "3=Major Stab", "10=Punch Kit"];
        const flags = sounds.flatMap((sound) => ["--sound", sound]);
        await assertPlays("B-DFS1.2", join(env.EXAMPLES, "band-tune.mid"), 1200, ...flags);
    });
}

test("a loop with drums goes round until ESCAPE", async () => {
    const [c, snare, loopStart, g] = ["00903c7f", "0099267f", "60b06f00", "30903c000090437f"];
    const song = midiFile(`${c}${loopStart}${snare}${g}30ff2f00`);
    const machine = await assertPlays("B-DFS1.2", song, 300);
    assert.notEqual(machine.run(1)[0], "");
    assertStopsOnEscape(machine);
});

for (const model of ["B-DFS1.2", "Master"]) {
    test(`three notes of soft bass are in tune and in time on ${model}, until ESCAPE`, async () => {
        // The loop is two seconds of keys 28, 37 and 46 with a snare, and then half a second of key 69.
        const [on, off] = ["00901c7f0090257f00902e7f0099267f", "8300901c000090250000902e00"];
        const song = midiFile(`00b06f00${on}${off}0090457f6090450000ff2f00`);
        const flags = ["--set", "soft_bass=On", "--set", "part1_source=Fixed"];
        const machine = await Machine.booted(model, render(song, "tune.ssd", ...flags));
        const ticks = machine.run(MAX_START_TICKS + 700);

        const keys = machine.socket.switches.map((cycles) => {
            const lengths = cycles.slice(5, 45).map((cycle, at) => cycle - cycles[at + 4]);
            const mean = lengths.reduce((sum, length) => sum + length) / lengths.length;
            assert.ok(lengths.every((length) => Math.abs(length - mean) < 0.03 * CYCLES_PER_TICK));
            return 69 + 12 * Math.log2((100 * CYCLES_PER_TICK) / mean / 440);
        });
        assert.deepEqual(keys.map((key) => Math.round(key * 10) / 10).sort(), [28, 37, 46]);
        const isA = (tick) => ticks[tick]?.includes(":284@0");
        const starts = [...ticks.keys()].filter((tick) => isA(tick) && !isA(tick - 1));
        assert.equal(starts[1] - starts[0], 250);
        assertStopsOnEscape(machine);
    });
}
