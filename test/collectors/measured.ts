/** Runs of a form on a new machine, with the loads of this folder. */

import { fileURLToPath } from 'node:url';
import { Session } from '../../src/host/session.js';
import { loadImage } from '../../src/image/image-file.js';
import { Measurement } from '../../src/measure/measurement.js';
import { utilisationAt } from '../../src/measure/pauses/log.js';
import { examplePath } from '../host/images.js';

export const MILLISECOND = 33_333;

/** `setUp` is loaded before the form, and so is not measured. The rest are settings. */
export function measured(form, options = {}) {
  const { image = 'tight', example, setUp = '', handler, watchesHeap, ...settings } = options;
  const session = new Session(loadImage(image), { audit: true, maxCycles: 2e9, ...settings });
  for (const file of ['../kernel/helpers.tao', 'loads.tao']) {
    session.loadFile(fileURLToPath(new URL(file, import.meta.url)));
  }
  if (example) session.loadFile(examplePath(example));
  session.load(`(defvar *kept*) ${setUp}`);
  const detentions = session.meter.tally('detention');
  const results = new Measurement(session, { forms: [form], handler, watchesHeap }).complete();
  if (results.failures.length > 0) throw new Error(results.failures[0].message);
  return {
    ...results,
    ...results.gc,
    value: results.forms[0].value,
    least: utilisationAt(results.utilisation, 1),
    detentions: detentions(),
  };
}
