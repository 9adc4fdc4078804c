/** `npm run bench`: the speed of both engines beside avr8js, and the cost of starting up. */

import { cpus } from 'node:os';
import { RACE_TRIALS, type Timing, timeRaces, timeSilent, timeStartUp } from './commands.js';
import { timeDebugger } from './debugging.js';
import { peerRate } from './peer.js';

/** The fast engine is timed on at least this many busy cycles. */
const LEAST_CYCLES = 2e9;
const HEADROOM = 1.1;

interface Workload {
  readonly name: string;
  readonly file: string;
  /** The reference engine runs it once; the fast engine repeats it. */
  readonly form: string;
  readonly flags?: readonly string[];
  /** The same work with about ten times the processes, or ten times the heap. */
  readonly tenfold?: Pick<Workload, 'form' | 'flags'>;
}

const WORKLOADS: readonly Workload[] = [
  { name: 'calls', file: 'examples/fibonacci.tao', form: '(fibonacci 28)' },
  {
    name: 'processes',
    file: 'examples/process-tree.tao',
    form: '(dotimes 5 (count-leaves 17))',
    tenfold: { form: '(count-leaves 22)' },
  },
  {
    name: 'collection',
    file: 'examples/cell-churn.tao',
    form: '(churn 250 1000 100000)',
    tenfold: { form: '(churn 2500 1000 1000000)', flags: ['--cells', '10M'] },
  },
];

function printRow(workload: string, engine: string, ...figures: string[]): void {
  const columns = figures.map((figure) => figure.padStart(12)).join('');
  console.log(`${workload.padEnd(12)}${engine.padEnd(16)}${columns}`);
}

function printTiming(workload: string, engine: string, timing: Timing, peer: number): void {
  const rate = timing.busyCycles / timing.seconds;
  printRow(
    workload,
    engine,
    (timing.busyCycles / 1e6).toFixed(0),
    timing.seconds.toFixed(2),
    (rate / 1e6).toFixed(1),
    (rate / peer).toFixed(2),
  );
}

/** Sizes the run from an estimate of one round, and runs a longer one if that falls short. */
function timeLongRun(command: string, workload: Workload, cyclesPerRound: number): Timing {
  const rounds = Math.ceil((HEADROOM * LEAST_CYCLES) / cyclesPerRound);
  const { file, form, flags = [] } = workload;
  const timing = timeSilent([command, file, '-e', `(dotimes ${rounds} ${form})`, ...flags]);
  if (timing.busyCycles >= LEAST_CYCLES) return timing;
  return timeLongRun(command, workload, timing.busyCycles / rounds);
}

function benchmark(workload: Workload, peer: number): void {
  const { name, file, form, tenfold } = workload;
  const once = timeSilent(['run', file, '-e', form, '--engine', 'reference']);
  printTiming(name, 'reference', once, peer);
  printTiming(name, 'fast', timeLongRun('run', workload, once.busyCycles), peer);
  printTiming(name, 'fast, sampling', timeLongRun('latency', workload, once.busyCycles), peer);
  if (!tenfold) return;
  const larger = { ...workload, ...tenfold };
  const { busyCycles } = timeSilent(['run', file, '-e', larger.form, ...(larger.flags ?? [])]);
  printTiming(name, 'fast, tenfold', timeLongRun('run', larger, busyCycles), peer);
}

async function printDebugger({ name, file, form }: Workload): Promise<void> {
  const { rate, shareOfFullSpeed, stepBackCycles, historyBytes } = await timeDebugger(file, form);
  const figures = [
    (rate / 1e6).toFixed(1),
    shareOfFullSpeed.toFixed(2),
    (stepBackCycles / 1e6).toFixed(1),
  ];
  printRow(name, 'debugger', ...figures, (historyBytes / 2 ** 20).toFixed(0));
}

function printStartUp(): void {
  const { silentSeconds, nodeSeconds, peakMegabytes } = timeStartUp();
  const [silent, node] = [silentSeconds, nodeSeconds].map((seconds) => (1000 * seconds).toFixed(0));
  const ratio = (silentSeconds / nodeSeconds).toFixed(1);
  console.log(`silent run -e '(+ 1 2)' takes ${silent} ms and ${peakMegabytes.toFixed(0)} MB.`);
  console.log(`That is ${ratio} times node -e 0, which takes ${node} ms.`);
}

function printRaces(): void {
  const { racesSeconds, runSeconds } = timeRaces();
  const ratio = (racesSeconds / runSeconds).toFixed(0);
  console.log(
    `${RACE_TRIALS} trials of silent races take ${racesSeconds.toFixed(1)} s of CPU time.`,
  );
  console.log(`That is ${ratio} times one silent run of the form.`);
}

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]?.model}`);
// First, since a child's peak memory starts from that of this process.
printStartUp();
printRaces();
const peer = peerRate();
console.log(`avr8js runs ${(peer / 1e6).toFixed(1)} million cycles a second.\n`);

printRow('Workload', 'Engine', 'M cycles', 'Seconds', 'M a second', 'x avr8js');
for (const workload of WORKLOADS) benchmark(workload, peer);
console.log(`
Cycles leave out idle ones; seconds are the wall time of the whole command. The reference engine
runs a scaled-down size: one round of the form that the fast engine repeats. "Sampling" is
silent latency with an event every millisecond. "Tenfold" has about ten times the processes, or
ten times the heap.
`);
printRow('Workload', 'Engine', 'M a second', 'x full', 'Step back', 'History MB');
for (const workload of WORKLOADS) await printDebugger(workload);
console.log(`
The debugger continues for a billion cycles with three breakpoints and two watchpoints set. "Step
back" is the slowest of five after that, in millions of cycles at full speed. Times are CPU times.
`);
