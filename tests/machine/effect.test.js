// Runs the command's effects as BASIC on an emulated Model B, and compares the chip's registers with
// the same effects' VGMs. The environment variable BEEBTONE names the command.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { env } from "node:process";
import { after, test } from "node:test";

import { Machine } from "./machine.js";
import { fromFirstSound, ticksOf } from "./ticks.js";

const KINDS = ["coin", "laser", "explosion", "power-up", "hurt", "jump", "blip", "alarm"];
/** Seeds take a kind's recipes in turn, so this many play each of them twice. */
const SEEDS = 12;
const MAX_TICKS = 400;
const MAX_START_TICKS = 30;
const RETURN = 13;
const folder = mkdtempSync(join(tmpdir(), "beebtone-"));
after(() => rmSync(folder, { recursive: true }));

function effects(kind, extension, ...flags) {
    const output = join(folder, `effect.${extension}`);
    execFileSync(env.BEEBTONE, ["effect", kind, "-o", output, "--count", SEEDS, ...flags]);
    return Array.from({ length: SEEDS }, (_, at) => readFileSync(join(folder, `effect-${at + 1}.${extension}`)));
}

/** Runs a program, which starts after `delay` passes of a loop, so that the ticks fall elsewhere in it. */
async function play(machine, basic, delay) {
    await machine.beeb.loadBasic(`1 IF GET:FOR I%=0 TO ${delay}:NEXT\n${basic}`);
    await machine.beeb.type("RUN");
    machine.run(10);
    machine.runToMiddleOfTick();
    machine.beeb.keyDown(RETURN);
    const ticks = machine.run(5);
    machine.beeb.keyUp(RETURN);
    return [...ticks, ...machine.run(MAX_TICKS + MAX_START_TICKS)];
}

async function assertPlayAsHere(kind, ...flags) {
    const machine = await Machine.booted("B-DFS1.2");
    const vgms = effects(kind, "vgm", ...flags);
    for (const [index, basic] of effects(kind, "bas", ...flags).entries()) {
        const heard = fromFirstSound(await play(machine, basic, 5 * index), MAX_TICKS);
        const wanted = fromFirstSound(ticksOf(vgms[index], MAX_TICKS + MAX_START_TICKS), MAX_TICKS);
        assert.equal(wanted.length, MAX_TICKS);
        assert.deepEqual(heard, wanted, `${basic}`);
        assert.equal(heard.at(-1), "");
    }
}

for (const kind of KINDS) {
    test(`each ${kind} writes the same registers as BASIC on a Model B, and ends in silence`, async () => {
        await assertPlayAsHere(kind, "--seed", 0);
    });
}

test("so do the variations of an effect that has two channels", async () => {
    await assertPlayAsHere("explosion", "--seed", 3, "--mutate");
});
