/** The speed to beat: avr8js, another cycle-counting emulator written in TypeScript. */

import { avrInstruction, CPU } from 'avr8js';

/** An endless loop of arithmetic, a push and a pop, a store and a load, a branch and a jump. */
const LOOP = [
  0x9503, 0x0f10, 0x931f, 0x912f, 0x9320, 0x0200, 0x9130, 0x0200, 0x3037, 0xf409, 0x0000, 0xcff4,
];
const FLASH_WORDS = 16 * 1024;
const MILLISECONDS = 3000;
const INSTRUCTIONS_PER_LOOK_AT_THE_CLOCK = 100_000;

function runBatch(cpu: CPU): void {
  for (let done = 0; done < INSTRUCTIONS_PER_LOOK_AT_THE_CLOCK; done++) {
    avrInstruction(cpu);
    cpu.tick();
  }
}

/** Emulated cycles a second. */
export function peerRate(): number {
  const flash = new Uint16Array(FLASH_WORDS);
  flash.set(LOOP);
  const cpu = new CPU(flash);
  const startedAt = performance.now();
  while (performance.now() - startedAt < MILLISECONDS) runBatch(cpu);
  return cpu.cycles / ((performance.now() - startedAt) / 1000);
}
