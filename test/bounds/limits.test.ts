import { describe, expect, it } from 'vitest';
import { AuditFailure } from '../../src/inspect/audit/auditor.js';
import { LimitAuditor } from '../../src/inspect/audit/loop-limits.js';
import { FastEngine } from '../../src/translator/fast-engine.js';
import { sessionWith, tight } from '../host/images.js';
import { Rig } from '../machine/rig.js';
import { countdown, cycling } from './programs.js';

describe.each(['reference', 'fast'])('the audit of limits on the %s engine', (engine) => {
  function audit(body, rest = '') {
    const { machine, image } = new Rig(cycling(body, rest));
    if (engine === 'fast') machine.accelerator = new FastEngine(machine);
    let tallies = 0;
    const auditor = new LimitAuditor(machine, image, (addresses) => {
      const tally = tallies++;
      for (const address of addresses) machine.observer.tallyAt(address, tally);
      return () => machine.observer.countOf(tally);
    });
    return () => {
      for (let slice = 1; slice <= 30; slice++) {
        machine.run(slice * 1001);
        auditor.checkRunningLoops();
      }
    };
  }
  const LEAF = '(routine leaf (return))';
  const calling = (limit) =>
    `(set x 5) (loop (limit ${limit}) (call leaf) (set x (- x 1)) (until (= x 0)))`;
  const spinner = (limit) => `(routine spin ${countdown(3, `(limit ${limit})`)} (return))`;

  it('passes loops that keep their limits', () => {
    expect(audit(countdown(5, '(limit 5)'))).not.toThrow();
    expect(audit(calling(5), LEAF)).not.toThrow();
    expect(audit('(call spin) (goto-if hap? top) (call spin)', spinner(3))).not.toThrow();
    expect(audit('(loop (limit 1) (nop) (until hap?))')).not.toThrow();
  });

  it('names the line of one that does not', () => {
    expect(audit(countdown(6, '(limit 5)'))).toThrow(
      /source.mc:3 has \(limit 5\), but ran 6 times/,
    );
    expect(audit(calling(4), LEAF)).toThrow(/\(limit 4\), but ran 5 times/);
  });

  it('adds up the calls between two hap checks', () => {
    expect(audit('(call spin) (call spin)', spinner(5))).toThrow(/ran 6 times/);
  });

  it('catches a loop that breaks its limit late, and one that never ends', () => {
    const growing = `(set y (+ y 1)) ${countdown('(shr y 9)', '(limit 2)')}`;
    expect(audit(`(when (= y 0) (set y 512)) ${growing}`)).toThrow(/ran 3 times/);
    expect(audit('(loop (limit 5) (nop))')).toThrow(AuditFailure);
  });
});

it('is part of an audited session', () => {
  const loopLimits = tight.symbols.loopLimits.map(({ address }) => ({ address, limit: 1 }));
  const image = { ...tight, symbols: { ...tight.symbols, loopLimits } };
  const run = (audit) => () => sessionWith('fibonacci', { audit }, image).evaluate('(gc)');
  expect(run(true)).toThrow(/has \(limit 1\), but ran/);
  expect(run(false)).not.toThrow();
});
