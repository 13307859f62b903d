// Lists of what sounds in each tick, by which a VGM is compared with the emulator.

import { Registers } from "./machine.js";

/** Returns what sounds in each of `count` ticks of a VGM. It follows a loop, or ends in silence. */
export function ticksOf(vgm, count) {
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

export function fromFirstSound(ticks, count) {
    return ticks.slice(ticks.findIndex((heard) => heard !== "")).slice(0, count);
}
