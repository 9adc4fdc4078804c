/** An event at every point of each primitive, with handlers that interrupt, abort and compete. */

import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { readSource } from '../../src/host/sources.js';
import { loadImage } from '../../src/image/image-file.js';
import { runRace } from '../../src/measure/races/plan.js';
import { Racer } from '../../src/measure/races/racer.js';
import { SHIPPED_IMAGES } from '../support/images.js';

const files = ['helpers.tao', 'races.tao'].map((name) =>
  readSource(fileURLToPath(new URL(name, import.meta.url))),
);

const SCENES = `plain-mail timed-mail polled-mail alerted-mail plain-reading timed-reading
  plain-writing timed-writing with-form bare-semaphore timed-semaphore alerted-semaphore
  reader writer timed-reader timed-writer shielded interrupted`.split(/\s+/);
const HANDLERS = ['abort-worker', 'cancel-and-compete', 'disturb-worker', 'raise-and-abort'];
const [LESS_URGENT, MORE_URGENT] = [5, 30];

/** ALL_RACES=1 tries every point on every image, which takes some minutes. */
const EVERYTHING = process.env.ALL_RACES === '1';

describe.each(SHIPPED_IMAGES)('%s', (name) => {
  const racer = new Racer(loadImage(name), { files }, {});
  const trials = EVERYTHING ? undefined : ({ tight: 40 }[name] ?? 3);

  it.each(SCENES)('%s', (scene) => {
    for (const partner of [LESS_URGENT, MORE_URGENT]) {
      for (const handler of HANDLERS) {
        const race = { forms: [`(${scene} ${partner})`], handler, check: '(verdict)' };
        const { outcomes } = runRace(racer, race, trials);
        expect(outcomes, `${race.forms} ${handler}`).toMatchObject([
          { value: ':sound', error: null },
        ]);
      }
    }
  });
});
