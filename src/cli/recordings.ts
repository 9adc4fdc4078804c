/** The files that `run` and `latency` write, and the instruments that each needs. */

import { HeapHistory } from '../measure/heap-history.js';
import type { Measurement, Results } from '../measure/measurement.js';
import { Profiler } from '../measure/profile.js';
import { profileSections, speedscopeFile } from '../measure/profile-report.js';
import type { DebugCommand } from '../measure/report.js';
import { Samples } from '../measure/samples.js';
import type { SearchResult } from '../measure/search.js';
import type { Section } from '../measure/table.js';
import { Timeline } from '../measure/timeline.js';
import { toMicroseconds } from '../measure/units.js';
import { writeWholeFile } from '../sexp/files.js';
import { debugCommandOf } from './debug-command.js';
import type { RecordingOptions, WorkloadOptions } from './options.js';
import { checkOutputs, jsonText } from './outputs.js';

export class Recordings {
  readonly debugCommand: DebugCommand;
  search: SearchResult | undefined;

  private readonly profiler: Profiler | undefined;
  private readonly timeline: Timeline | undefined;
  private readonly heap: HeapHistory | undefined;

  constructor(
    private readonly measurement: Measurement,
    private readonly options: WorkloadOptions & RecordingOptions,
  ) {
    const { session } = measurement;
    const { json, html, svg, trace, profile, hdrLog } = options;
    checkOutputs([json, html, svg, trace, profile, hdrLog]);
    this.debugCommand = debugCommandOf(measurement, options);
    if (profile !== undefined) this.profiler = new Profiler(session);
    if (trace !== undefined) this.timeline = new Timeline(session);
    if (html !== undefined || svg !== undefined) this.heap = new HeapHistory(session);
  }

  /** To be called between the slices of the run. */
  look(): void {
    this.heap?.look();
  }

  /** What they add to the report. */
  sections(): Section[] {
    return this.profiler ? profileSections(this.profiler.entries(this.idleCycles)) : [];
  }

  /** `error` is the message that ended the run. */
  async write(error: string | null): Promise<void> {
    const { measurement, options, profiler, timeline, search } = this;
    const { json, trace, profile, hdrLog } = options;
    const { session, latency, responses, workload } = measurement;
    if (json !== undefined)
      writeWholeFile(json, jsonText({ ...measurement.results(), search, error }));
    if (profiler && profile !== undefined) {
      const entries = profiler.entries(this.idleCycles);
      writeWholeFile(profile, speedscopeFile(entries, session.image, workload.forms.join(' ')));
    }
    if (timeline && trace !== undefined) {
      const { fullAt } = timeline;
      writeWholeFile(trace, timeline.finish());
      if (fullAt !== undefined)
        process.stderr.write(`silent: the trace is full, and ends at cycle ${fullAt}\n`);
    }
    if (hdrLog !== undefined) {
      const { all, gcOff, gcOn } = latency;
      const answers = responses && {
        responseEvents: responses.events(),
        response: responses.samples,
      };
      const seconds = toMicroseconds(session.machine.state.cycles) / 1e6;
      const tagged = { all, gcOff, gcOn, ...answers };
      writeWholeFile(hdrLog, Samples.log(latency.events().all, tagged, seconds));
    }
    if (this.heap) await this.draw(this.heap, measurement.results(), error);
  }

  private get idleCycles(): number {
    return this.measurement.forms().reduce((sum, { idle }) => sum + idle, 0);
  }

  private async draw(heap: HeapHistory, results: Results, error: string | null): Promise<void> {
    const { measurement, search, debugCommand } = this;
    const { html, svg, restore, microcode } = this.options;
    const { runFigure, runPage } = await import('../measure/pages/run-page.js');
    const seen = { heap: heap.stretches, microcode: restore ?? microcode };
    const run = { measurement, results, error, search, debugCommand, ...seen };
    if (html !== undefined) writeWholeFile(html, runPage(run));
    if (svg !== undefined) writeWholeFile(svg, runFigure(run));
  }
}
