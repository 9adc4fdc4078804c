import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Session } from '../../src/host/session.js';
import { resumeSnapshot, snapshotOf } from '../../src/host/snapshots.js';
import { Transcript } from '../../src/host/terminal.js';
import { ImageError, seal, unseal } from '../../src/image/container.js';
import { encodeImage } from '../../src/image/image-file.js';
import { Scalar, Total } from '../../src/machine/state.js';
import { Measurement } from '../../src/measure/measurement.js';
import { COUNTER } from '../debugger/rig.js';
import { tight } from '../host/images.js';

const SETTINGS = { cells: 32 * 1024, memory: 4 * 1024 * 1024, period: 3000 };
const FORM = `(block (task (make-process 63) (make-chore (op* () (loop (wait-interrupt))) ()))
  (dotimes 9 (princ (length (make-list 300)))) (gc) 'end)`;

function finish(session) {
  const { stateHash, forms } = new Measurement(session, { forms: [] }).complete();
  return { stateHash, forms };
}

function begin(terminal) {
  const session = new Session(tight, SETTINGS, terminal);
  session.submit({ kind: 'evaluate', name: '-e', source: FORM });
  return session;
}

it('goes on from any cycle as the machine did, on either engine and under the audit', () => {
  const whole = new Transcript();
  const straight = begin(whole);
  const expected = finish(straight);
  const cycles = fc.integer({ min: 1, max: straight.machine.state.cycles - 5000 });
  const property = fc.property(cycles, fc.boolean(), (cycle, audit) => {
    const before = new Transcript();
    const session = begin(before);
    session.advance(cycle);
    const bytes = snapshotOf(session);
    for (const engine of ['fast', 'reference']) {
      const after = new Transcript();
      const restored = resumeSnapshot(bytes, 'test.snap', { engine, audit }, after);
      expect(restored.machine.state.hash()).toBe(session.machine.state.hash());
      expect(finish(restored)).toEqual(expected);
      expect(before.output + after.output).toBe(whole.output);
    }
  });
  fc.assert(property, { numRuns: Number(process.env.SNAPSHOT_RUNS ?? 2), seed: 5, unbiased: true });
});

describe('a damaged snapshot', () => {
  const bare = () => {
    const session = new Session(COUNTER, { memory: 4096, stackWords: 128 * 1024 });
    session.advance(30);
    return session;
  };
  const sound = Buffer.from(snapshotOf(bare()));
  const sections = unseal('snapshot', sound, 'sound.snap', (all) => all);
  const withSection = (index, bytes) => seal('snapshot', sections.with(index, Buffer.from(bytes)));
  const withByte = (at, value) => Buffer.from(sound).fill(value, at, at + 1);
  const withState = (change) => {
    const session = bare();
    change(session.machine.state);
    return snapshotOf(session);
  };

  it.each([
    ['an image', encodeImage(COUNTER), 'not a silent snapshot, but a silent image'],
    ['cut short', sound.subarray(0, -9), 'truncated'],
    ['changed', withByte(sound.length - 1, ~sound.at(-1)), 'checksum'],
    ['newer', withByte(8, 2), 'format 2, newer'],
    ['too large', withSection(1, '{"memoryCells":1e12,"stackWords":131072}'), 'out of range'],
    ['a bomb', withSection(9, deflateRawSync(Buffer.alloc(2 ** 24))), 'stack cannot be unpacked'],
    ['beyond memory', withSection(10, [9, 9, 9, 9, 0, 0, 0, 0]), 'outside main memory'],
    ['without a host', withSection(2, '{}'), 'cells in the host'],
    ['too deep', withState(({ scalars }) => scalars.set([99], Scalar.MicroDepth)), 'no machine'],
    [
      'with endless events',
      withState(({ totals }) => totals.set([30], Total.EventDue)),
      'no machine',
    ],
  ])('is refused by name when it is %s', (_, bytes, cause) => {
    expect(() => resumeSnapshot(bytes, 'bad.snap')).toThrow(new RegExp(`^bad.snap: .*${cause}`));
  });

  it('behind a sound checksum is refused, or opens', () => {
    const section = fc.integer({ min: 1, max: sections.length - 1 });
    const property = fc.property(section, fc.nat(), fc.nat(255), (index, at, value) => {
      const bytes = Buffer.from(sections[index]);
      bytes[at % bytes.length] = value;
      try {
        expect(resumeSnapshot(withSection(index, bytes), 'bad.snap').image.rom).toBeUndefined();
      } catch (error) {
        expect(error).toBeInstanceOf(ImageError);
      }
    });
    fc.assert(property, { numRuns: 60, seed: 5 });
  });
});
