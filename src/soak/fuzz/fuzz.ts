/** Bad input must be used or refused with a message. Anything else that is thrown is a failure. */

import { runInNewContext } from 'node:vm';
import { isForeseen } from '../../cli/failure.js';
import { Dice } from '../dice.js';
import { loadDamagedImage, loadDamagedSnapshot } from './loaders.js';
import { auditWrongState, misusePorts, runWrongSystem } from './machines.js';
import {
  assembleDamagedSource,
  compileDamagedLisp,
  decodeSavedText,
  runDamagedScript,
} from './readers.js';

/** Each with its number of cases in a round, which is smaller where a case is slow. */
export const TARGETS = {
  decoder: { attempt: decodeSavedText, cases: 200 },
  assembler: { attempt: assembleDamagedSource, cases: 50 },
  lisp: { attempt: compileDamagedLisp, cases: 20 },
  script: { attempt: runDamagedScript, cases: 15 },
  image: { attempt: loadDamagedImage, cases: 50 },
  snapshot: { attempt: loadDamagedSnapshot, cases: 15 },
  ports: { attempt: misusePorts, cases: 2 },
  audit: { attempt: auditWrongState, cases: 3 },
  microcode: { attempt: runWrongSystem, cases: 3 },
} as const;

export type Target = keyof typeof TARGETS;

/** Far longer than any case takes, so that a hang is reported with its seed. */
const PATIENCE_MILLISECONDS = 60_000;

interface Findings {
  used: number;
  refused: number;
  readonly failures: string[];
}

export async function fuzz(target: Target, round: number): Promise<Findings> {
  const { attempt, cases } = TARGETS[target];
  const findings: Findings = { used: 0, refused: 0, failures: [] };
  for (let seed = round * cases; seed < (round + 1) * cases; seed++) {
    try {
      const context = { attempt, dice: new Dice(seed) };
      await runInNewContext('attempt(dice)', context, { timeout: PATIENCE_MILLISECONDS });
      findings.used++;
    } catch (error) {
      if (isForeseen(error)) findings.refused++;
      else findings.failures.push(`${target}, seed ${seed}: ${(error as Error).stack}`);
    }
  }
  return findings;
}
