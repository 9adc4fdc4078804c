/** Code that keeps the observer's accounts and tallies. */

import { ObserverSlot, type Probe } from '../machine/observer.js';
import { OFFSETS } from '../machine/state.js';
import { type Code, f64, i32 } from './wasm-code.js';
import { WORKSPACE } from './workspace.js';

function offsetOf(slot: number): number {
  return OFFSETS.observer + 8 * slot;
}

function addTo(slot: number, amount: Code, index: Code = i32.of(0)): Code {
  return f64.store(f64.add(f64.load(offsetOf(slot), index), amount), offsetOf(slot), index);
}

function switchAccount(account: number, time: Code): Code {
  const cycles = f64.add(f64.load(WORKSPACE.origin), f64.convert(time));
  const unsettled = f64.sub(cycles, f64.load(offsetOf(ObserverSlot.Since)));
  const open = i32.truncateF64(f64.load(offsetOf(ObserverSlot.Account)));
  return [
    addTo(ObserverSlot.FirstAccount, unsettled, i32.shl(open, 3)),
    f64.store(cycles, offsetOf(ObserverSlot.FirstClosing), i32.shl(open, 3)),
    f64.store(f64.convert(i32.of(account)), offsetOf(ObserverSlot.Account)),
    f64.store(cycles, offsetOf(ObserverSlot.Since)),
  ];
}

/** `time` is when the microinstruction starts, before any stall. */
export function recordProbe({ account, tallies }: Probe, time: Code): Code {
  return [
    account === undefined ? [] : switchAccount(account, time),
    tallies.map((tally) => addTo(ObserverSlot.FirstTally + tally, f64.convert(i32.of(1)))),
  ];
}
