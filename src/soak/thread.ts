/** A worker thread of the soak: it answers each stint with its outcome. */

import { parentPort } from 'node:worker_threads';
import type { Stint } from './plan.js';
import { runStint } from './stint.js';

parentPort?.on('message', (stint: Stint) => parentPort?.postMessage(runStint(stint)));
