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

import { ESCAPE, Machine, Registers } from "./machine.js";

/** The time that a disc is allowed for loading, and for its player to assemble itself. */
const MAX_START_TICKS = 400;
const folder = mkdtempSync(join(tmpdir(), "beebtone-"));
after(() => rmSync(folder, { recursive: true }));

function render(input, name, ...flags) {
    execFileSync(env.BEEBTONE, ["render", input, "-o", join(folder, name), ...flags]);
    return readFileSync(join(folder, name));
}

/** Returns what sounds in each of `count` ticks of a VGM. It follows a loop, or ends in silence. */
function ticksOf(vgm, count) {
    const [registers, ticks] = [new Registers(), []];
    const loop = vgm.readUInt32LE(0x1c);
    let at = 0x34 + vgm.readUInt32LE(0x34);
    while (ticks.length < count) {
        if (vgm[at] === 0x50) {
            registers.write(vgm[at + 1]);
            at += 2;
        } else if (vgm[at] === 0x61) {
            ticks.push(...Array(vgm.readUInt16LE(at + 1) / 441).fill(registers.heard()));
            at += 3;
        } else if (loop > 0) {
            at = 0x1c + loop;
        } else {
            ticks.push(registers.heard());
        }
    }
    return ticks.slice(0, count);
}

function fromFirstSound(ticks, count) {
    return ticks.slice(ticks.findIndex((heard) => heard !== "")).slice(0, count);
}

async function assertPlays(model, input, count) {
    const machine = await Machine.booted(model, render(input, "tune.ssd", "--title", "A Test"));
    const wanted = ticksOf(render(input, "tune.vgm", "--frames", "100"), count + MAX_START_TICKS);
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

test("a loop with drums goes round until ESCAPE", async () => {
    const [c, snare, loopStart, g] = ["00903c7f", "0099267f", "60b06f00", "30903c000090437f"];
    const track = Buffer.from(`${c}${loopStart}${snare}${g}30ff2f00`, "hex");
    const header = Buffer.from("MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0", "latin1");
    writeFileSync(join(folder, "loop.mid"), Buffer.concat([header, Buffer.of(track.length), track]));

    const machine = await assertPlays("B-DFS1.2", join(folder, "loop.mid"), 300);
    assert.notEqual(machine.run(1)[0], "");
    machine.beeb.keyDown(ESCAPE);
    machine.run(5);
    machine.beeb.keyUp(ESCAPE);
    assert.deepEqual(machine.run(50), Array(50).fill(""));
    assert.match(machine.screen(), /BASIC.*>/s);
});
