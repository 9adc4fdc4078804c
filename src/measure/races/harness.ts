/** The jobs that set a form and a handler against each other. roms/host/races.tao does the rest. */

import { join } from 'node:path';
import type { Source } from '../../host/sources.js';
import { ROMS_FOLDER } from '../../image/shipped.js';
import { readSourceFile } from '../../sexp/source-text.js';
import type { Workload } from '../measurement.js';

export type Program = Pick<Workload, 'files' | 'dialect'>;

export interface Race {
  /** The last is the one that the event preempts. Those before it set the scene. */
  readonly forms: readonly string[];
  /** The name of a function of no arguments, or a `lambda` form. */
  readonly handler: string;
  readonly check?: string;
}

function harness(): Source {
  const source = readSourceFile(join(ROMS_FOLDER, 'host', 'races.tao'));
  return { name: 'roms/host/races.tao', source };
}

function lispString(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

export function withHarness({ files = [], dialect }: Program): Program {
  return { files: [harness(), ...files], dialect };
}

export function formsOf({ forms, handler, check }: Race): string[] {
  const texts = [forms.at(-1), check].map((text) => (text === undefined ? '()' : lispString(text)));
  return [...forms.slice(0, -1), `(%race #'${handler} ${texts.join(' ')})`];
}
