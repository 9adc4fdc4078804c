/** The trials of a comparison: each workload on each image, with each choice of settings. */

import { createHash } from 'node:crypto';
import { dialectOfFile } from '../../host/dialect.js';
import { UsageError } from '../../host/errors.js';
import { loadMicrocode } from '../../host/microcode.js';
import { completeSettings, type Settings } from '../../host/settings.js';
import { MAX_STORED_BYTES } from '../../image/container.js';
import { encodeImage } from '../../image/image-file.js';
import { isMicrocodeSource, resolveImagePath } from '../../image/shipped.js';
import { readWholeFile } from '../../sexp/files.js';
import type { Workload } from '../measurement.js';
import { type HeapRule, type Shard, VARIABLES, type Variation } from './choices.js';

export interface Trial {
  /** Its place in the whole plan. */
  readonly index: number;
  readonly microcode: string;
  /** The settings that vary, as they were written. */
  readonly varied: Readonly<Record<string, string>>;
  readonly settings: Partial<Settings>;
  /** With one form. */
  readonly workload: Workload;
  readonly heapRule: HeapRule | undefined;
}

interface Question extends Pick<Trial, 'settings' | 'workload' | 'heapRule'> {
  readonly images: readonly string[];
  readonly variations: readonly Variation[];
}

export interface Plan {
  /** Of everything that decides the results, so that only shards of one plan are merged. */
  readonly fingerprint: string;
  readonly trials: readonly Trial[];
}

function choicesOf(variations: readonly Variation[]): Array<Trial['varied']> {
  let choices: Array<Trial['varied']> = [{}];
  for (const { name, values } of variations) {
    if (Object.hasOwn(choices[0], name)) throw new UsageError(`${name} is varied twice`);
    choices = choices.flatMap((choice) => values.map((value) => ({ ...choice, [name]: value })));
  }
  return choices;
}

/** What decides a trial's results, besides its image's bytes. Where its files lie does not. */
function essenceOf(
  { microcode, settings, workload, ...rest }: Trial,
  namesMatter: boolean,
): object {
  const { engine, files: access, ...machine } = settings;
  const files = workload.files?.map(({ name, source }) => [
    namesMatter ? name : dialectOfFile(name),
    source,
  ]);
  const rights = [access?.encoding, access?.writable !== undefined];
  return { ...rest, machine, rights, workload: { ...workload, files } };
}

/** Refuses a bad image or setting before anything runs. */
export function planOf({ images, variations, settings, workload, heapRule }: Question): Plan {
  const hash = createHash('sha256');
  let namesMatter = false;
  const machines = images.flatMap((microcode) => {
    const image = loadMicrocode(microcode, settings.files?.encoding);
    if (!image.rom)
      throw new UsageError(`${microcode} has no boot ROM, so it cannot evaluate forms`);
    // The machine of release 0.1 reads the name of each file.
    namesMatter ||= !('port.job-file' in image.symbols.constants);
    hash.update(
      isMicrocodeSource(microcode)
        ? encodeImage(image)
        : readWholeFile(resolveImagePath(microcode), MAX_STORED_BYTES),
    );
    return choicesOf(variations).map((varied) => {
      const changes = Object.entries(varied).map(([name, value]) => VARIABLES[name](value));
      return {
        microcode,
        varied,
        settings: completeSettings(Object.assign({}, settings, ...changes), image),
      };
    });
  });
  const trials = workload.forms
    .flatMap((form) =>
      machines.map((machine) => ({ ...machine, workload: { ...workload, forms: [form] } })),
    )
    .map((trial, index) => ({ ...trial, heapRule, index }));
  for (const trial of trials) hash.update(JSON.stringify(essenceOf(trial, namesMatter)));
  return { fingerprint: hash.digest('hex').slice(0, 32), trials };
}

export function trialsOf({ trials }: Plan, shard: Shard = { number: 1, count: 1 }): Trial[] {
  return trials.filter(({ index }) => index % shard.count === shard.number - 1);
}
