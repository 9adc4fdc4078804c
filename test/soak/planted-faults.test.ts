/** A wrong collector must be noticed. Each fault is planted in a copy of the source. */

import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MICROCODE_FOLDER } from '../../src/image/shipped.js';
import { Rig } from '../../src/soak/rig.js';
import { variantOf } from '../../src/soak/variants.js';
import { auditedSession, K } from '../collectors/sessions.js';
import { thrownBy } from '../host/thrown.js';

const SETTINGS = { cells: 32 * K, stackWords: 128 * K, memory: 4 * K * K };
const MOST_SEEDS = 40;

/** The audit's word for a lost cell, or the machine's for the poison in it. */
const FREED_IN_USE = /is reachable, but is free|#<word [0-9A-F]+>|has been damaged/;

function stressImageWith(file, right, wrong, name = 'classic') {
  const folder = mkdtempSync(join(tmpdir(), 'silent-fault-'));
  try {
    cpSync(MICROCODE_FOLDER, folder, { recursive: true });
    const parts = readFileSync(join(folder, file), 'utf8').split(right);
    expect(parts, `${file} should hold ${right} once`).toHaveLength(2);
    writeFileSync(join(folder, file), parts.join(wrong));
    return variantOf(name, { stress: 1 }, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function withoutBarrierAfter(store) {
  const right = `${store}\n  (after-marking-store cell`;
  return stressImageWith('byte-code/lists.mc', right, `${store} (dispatch))\n;`);
}

const withoutMarkIn = (file) => stressImageWith(file, '(set free (flagged free))\n', '\n');

describe('a short soak catches', () => {
  const failureOn = (image, audit = true) =>
    thrownBy(() => {
      const rig = new Rig(image, { ...SETTINGS, audit });
      for (let seed = 1; seed <= MOST_SEEDS; seed++) rig.run(seed, 4e6);
    });

  it('no car barrier', () => {
    const { message } = failureOn(withoutBarrierAfter('(write cell (with-flag-of car acc))'));
    expect(message).toMatch(/is not marked.*its car holds the \S+ at \d+$/s);
  });

  it('no cdr barrier, also by poison alone', () => {
    const image = withoutBarrierAfter('(write (+ cell cell.cdr) acc)');
    expect(failureOn(image).message).toMatch(/is not marked.*its cdr holds the \S+ at \d+$/s);
    expect(failureOn(image, false).name).toMatch(/ProgramError|ModelMismatch/);
  });

  it('a cell left unmarked ahead of the sweeper, in the segment open as the sweep begins', () => {
    expect(failureOn(withoutMarkIn('collectors/common/phases.mc')).message).toMatch(FREED_IN_USE);
  });
});

// Random programs take a hundred million cycles or so to meet these two.
describe('a program made for it catches', () => {
  const failureOf = (image, form) =>
    thrownBy(() => auditedSession(image, SETTINGS).evaluate(form)).message;

  it('a cell left unmarked ahead of the sweeper, in a segment opened later', () => {
    const form = '(dotimes 50 (surviving-links :cdr 20000))';
    expect(failureOf(withoutMarkIn('storage/cells.mc'), form)).toMatch(FREED_IN_USE);
  });

  it('a dirty flag lost in a swap', () => {
    const write = (flags) => `(write-cell (+ buffer buffer.unscanned) ${flags} zero)`;
    const image = stressImageWith('kernel/stacks/swap.mc', write('unscanned'), write(0));
    const markersPid = image.symbols.constants['variable.table-front'];
    // Once the marker nears the last of many deep stacks, they all run and evict one another.
    const form = `
      (let* ((sleepers (start-sleepers 30 50 3000))
             (pid (process-id (caar (last sleepers)))))
        (spawn 49 (loop (sleep-ms 1)
                        (:until (<= (- pid 8) (%ref ${markersPid} 0) pid) (nudge sleepers))))
        (dotimes 3 (gc)))`;
    expect(failureOf(image, form)).toMatch(/is not marked.*swapped-out stack of process/s);
  });
});

describe('in the paced collector, a short soak catches', () => {
  it.each([
    [
      'a stack taken as sealed though its process ran',
      'sealing.mc',
      '(while (bits? psw psw.disturbed))',
      '(while (bits? psw 0))',
    ],
    [
      'a sealed process that makes unmarked cells',
      'sealing.mc',
      '(goto-if (> pid unsealed) make-marked)',
    ],
  ])('%s', (_, file, right, wrong = '(nop)') => {
    const image = stressImageWith(`collectors/paced/${file}`, right, wrong, 'tight');
    const { message } = thrownBy(() => {
      const rig = new Rig(image, { ...SETTINGS, audit: true });
      for (let seed = 1; seed <= MOST_SEEDS; seed++) rig.run(seed, 4e6);
    });
    expect(message).toMatch(/is not marked/);
  });
});

it('a program made for it catches a store that does not shade the word that it destroys', () => {
  const shading = '(call-if (not (immediate? shade:word)) shade)';
  const image = stressImageWith('collectors/paced/barrier.mc', shading, '(nop)', 'tight');
  const { message } = thrownBy(() => auditedSession(image, SETTINGS).evaluate('(juggle 100 12)'));
  expect(message).toMatch(/is not marked/);
});
