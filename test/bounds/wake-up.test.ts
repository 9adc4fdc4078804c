import { describe, expect, it } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { boundsOf } from '../../src/assembler/bounds/bounds.js';
import { disassemble } from '../../src/assembler/disassemble.js';
import { decodeImage, encodeImage } from '../../src/image/image-file.js';
import { Rig } from '../machine/rig.js';

const PIECES = {
  raise: '(set hap 8)',
  before: '',
  absent: '(assume-away "Someone waits, within" (* 2 50) "\\"cycles\\".")',
  probe: '(probe process-woken)',
};

function kernel(changes = {}) {
  const { raise, before, absent, probe } = { ...PIECES, ...changes };
  return assembleText(`(registers x) (entry interrupt handler)
    (routine reset
      (out port.interrupt-mask interrupt.event)
      (loop (repeat 20 (nop)) (until hap?))
      ${before}
      (goto-if (not hap?) reset)
      (unless (bits? hap 8) (repeat 100 (nop)))
      (when (= hap hap.stack) (repeat 100 (nop)))
      (set hap-clear 8)
      (when (/= x 0) ${absent} (goto reset))
      ${probe} (halt))
    (routine handler (out port.interrupt-pending interrupt.event) (& ${raise} (resume)))`);
}

describe('the wake-up bound', () => {
  const { wakeUp, wakeUpParts, assumptions } = boundsOf(kernel());

  it('is the handler, a section, the way on with the hap known, and refresh', () => {
    // The longest section that ends in a check goes through both blocks of 100, and the reset.
    expect(wakeUpParts.map(({ cycles }) => cycles)).toEqual([2, 227, 6, 4]);
    expect(wakeUp).toBe(239);
  });

  it('holds for an event at any cycle', () => {
    const image = kernel();
    const latencies = Array.from({ length: 21 }, (_, delay) => {
      const rig = new Rig(image);
      rig.machine.run(30 + delay);
      const raisedAt = rig.state.cycles;
      rig.machine.frontEnd.raiseEvent();
      return rig.run().state.cycles - 1 - raisedAt;
    });
    expect(Math.max(...latencies)).toBe(2 + 20 + 6);
  });

  it('lists what the microcode assumes, which an image and a disassembly keep', () => {
    const text = 'Someone waits, within 100 "cycles".';
    expect(assumptions.at(-1)).toMatchObject({ text, place: { routine: 'reset' } });
    const stored = decodeImage(encodeImage(kernel()), 'kernel.img');
    expect(assembleText(disassemble(stored)).symbols.assumptions).toMatchObject([{ text }]);
  });

  it.each([
    ['an assumption is missing', { absent: '' }, /hap cleared and no process woken/],
    ['a loop ignores the hap', { before: '(loop (while hap?))' }, /a loop/],
    ['the handler raises nothing', { raise: '(set hap x)' }, /not sure to raise/],
    ['nothing marks the end', { probe: '' }, /no \(probe process-woken\)/],
    [
      'the end is assumed away',
      { probe: '(assume-away "Never.") (probe process-woken)' },
      /no path/,
    ],
  ])('is null when %s', (_, changes, reason) => {
    const bounds = boundsOf(kernel(changes));
    expect(bounds.wakeUp).toBeNull();
    expect(bounds.longestSection).not.toBeNull();
    expect(bounds.unbounded.wakeUp[0].reason).toMatch(reason);
  });
});
