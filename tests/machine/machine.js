// An emulated BBC Micro that records the writes to its sound chip.

import console from "node:console";
import { URL, fileURLToPath } from "node:url";

import { FakeSoundChip } from "./node_modules/jsbeeb/src/soundchip.js";
import { setNodeBasePath } from "./node_modules/jsbeeb/src/utils.js";
import { TestMachine } from "./node_modules/jsbeeb/tests/test-machine.js";

export const CYCLES_PER_TICK = 20_000;
/** The shortest write that counts, in processor cycles. A real chip can miss a shorter one. */
const CYCLES_PER_WRITE = 16;
const SCREEN = 0x7c00;
const TIMER_1_HIGH_BYTE = 5;
export const SHIFT = 16;
export const ESCAPE = 27;

setNodeBasePath(fileURLToPath(new URL("node_modules/jsbeeb", import.meta.url)));
// The emulator would otherwise print each ROM's name as it loads.
console.log = () => {};

/** An SN76489's registers. Each channel has a period or a noise control, then an attenuation. */
export class Registers {
    values = [0, 15, 0, 15, 0, 15, 0, 15];
    latched = 0;

    write(byte) {
        const isLatch = byte >= 0x80;
        if (isLatch) this.latched = (byte >> 4) & 7;
        const old = this.values[this.latched];
        this.values[this.latched] = isLatch ? (old & 0x3f0) | (byte & 15) : (old & 15) | (byte << 4);
    }

    /** Describes the channels that are sounding, or that drive a noise. Silence is an empty string. */
    heard() {
        const drivesNoise = this.values[7] < 15 && (this.values[6] & 3) === 3;
        const sounding = [0, 2, 4, 6].filter((at) => this.values[at + 1] < 15 || (at === 4 && drivesNoise));
        return sounding.map((at) => `${at / 2}:${this.values[at]}@${this.values[at + 1]}`).join(" ");
    }
}

class Socket extends FakeSoundChip {
    registers = new Registers();
    /** During a write, the byte on the bus and the cycle at which the write line fell. */
    writing = null;
    /** For each tone, the cycles at which its attenuator was switched on while its period was 1. */
    switches = [[], [], []];

    setScheduler(scheduler) {
        this.scheduler = scheduler;
    }

    updateSlowDataBus(byte, isEnabled) {
        const now = this.scheduler?.epoch;
        if (this.writing && !isEnabled && now - this.writing.since >= CYCLES_PER_WRITE) {
            const before = [...this.registers.values];
            this.registers.write(this.writing.byte);
            this.switches.forEach((cycles, tone) => {
                const [period, attenuation] = this.registers.values.slice(2 * tone);
                if (period === 1 && before[2 * tone + 1] === 15 && attenuation < 15) cycles.push(now);
            });
        }
        this.writing = isEnabled ? { byte, since: this.writing?.since ?? now } : null;
    }
}

export class Machine {
    /** Presses BREAK, with SHIFT if there is a disc, and runs until the start-up beep is over. */
    static async booted(model, disc) {
        const machine = new Machine();
        machine.socket = new Socket();
        machine.beeb = new TestMachine(model, { soundChip: machine.socket });
        await machine.beeb.initialise();
        if (disc) {
            machine.beeb.loadDiscData(new Uint8Array(disc));
            machine.beeb.keyDown(SHIFT);
        }
        const ticks = machine.run(230);
        machine.beeb.keyUp(SHIFT);
        if (ticks.at(-1) !== "") throw new Error("the machine is not silent after booting");
        return machine;
    }

    /** Runs the machine, and returns what is sounding at the end of each tick. */
    run(ticks) {
        const cpu = this.beeb.processor;
        return Array.from({ length: ticks }, (_, tick) => {
            // This emulator has no video chip, so the interrupt for each frame is raised here.
            if (tick % 2 === 0) [true, false].forEach((level) => cpu.sysvia.setVBlankInt(level));
            cpu.execute(CYCLES_PER_TICK);
            return this.socket.registers.heard();
        });
    }

    /**
     * Runs until the sound driver is halfway between two of its ticks, so that `run` never sees one
     * half done. The system VIA's first timer counts down to each tick, once every two cycles.
     */
    runToMiddleOfTick() {
        const cpu = this.beeb.processor;
        while (cpu.sysvia.read(TIMER_1_HIGH_BYTE) !== (CYCLES_PER_TICK / 4) >> 8) cpu.execute(100);
    }

    screen() {
        const cells = Array.from({ length: 1000 }, (_, at) => this.beeb.processor.readmem(SCREEN + at));
        return String.fromCharCode(...cells.map((cell) => cell & 127));
    }
}
