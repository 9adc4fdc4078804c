/** The examples, scaled down: the engines agree, and the microcode is what they run. */

import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { MICROCODE_FOLDER } from '../../src/image/shipped.js';
import { examplePath } from '../host/images.js';
import { readJson, silent } from './silent.js';

async function resultsOf(command, example, form, ...flags) {
  const words = [command, examplePath(example), '-e', form, ...flags];
  expect(await silent(...words, '--json', 'results.json')).toMatchObject({ code: 0, stderr: '' });
  return readJson('results.json');
}

describe.each([
  ['process-tree', '(grow-forest 1 8 120 70)', 'all-trees-agree', '16K'],
  ['cell-churn', '(churn 30 200 1000)', '#t', '32K'],
])('%s', (example, form, value, cells) => {
  const measure = (...flags) =>
    resultsOf('latency', example, form, '--cells', cells, '--period', '10000', ...flags);
  let audited = {};
  beforeAll(async () => {
    audited = await measure('--audit');
  });

  it('passes the audit, with wake-ups while the collector is on and off', () => {
    expect(audited.forms[0].value).toBe(value);
    expect(audited.gc.collections).toBeGreaterThan(0);
    expect(audited.gc.audits).toBe(audited.gc.collections);
    expect(audited.latency.gcOn.samples).toBeGreaterThan(0);
    expect(audited.latency.gcOff.samples).toBeGreaterThan(0);
    expect(audited.latency.max).toBeLessThanOrEqual(4343);
  });

  it('runs alike on the reference engine, and without the audit', async () => {
    const { cycles, stateHash, forms, latency } = audited;
    const reference = await measure('--engine', 'reference');
    expect(reference).toMatchObject({ cycles, stateHash, forms, latency });
  });
});

describe('-D cons-padding', () => {
  const [CONSES, PADDING] = [5000, 40];
  const source = join(MICROCODE_FOLDER, 'tight.mc');
  beforeAll(() => silent('asm', source, '-o', 'padded.img', '-D', `cons-padding=${PADDING}`));

  it.each(['fast', 'reference'])(
    'adds its cycles to each cons on the %s engine',
    async (engine) => {
      const cost = async (image) => {
        const flags = ['--microcode', image, '--engine', engine];
        const { forms } = await resultsOf(
          'run',
          'cell-churn',
          `(consp (nest ${CONSES}))`,
          ...flags,
        );
        return forms[0].net;
      };
      // Some of the padding hides in the wait for the cell's write.
      const added = ((await cost('padded.img')) - (await cost('tight'))) / CONSES;
      expect(added).toBeGreaterThan(PADDING - 5);
      expect(added).toBeLessThan(PADDING + 1);
    },
  );
});
