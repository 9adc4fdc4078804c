/**
 * Runs one region after another without returning to JavaScript. A region is a function that
 * leaves the micro-pc in the state, and gives the root of the region to run next, or `STOP`.
 */

import { callIndirect, i32, local } from './wasm-code.js';
import { FunctionBuilder } from './wasm-function.js';
import { type CompiledFunction, compile } from './wasm-module.js';

export const STOP = -1;

export class Driver {
  /** Runs from a root until a region says `STOP` or the next one is not there. */
  readonly run: CompiledFunction;
  private readonly table: WebAssembly.Table;
  private readonly stop: CompiledFunction;

  constructor(memory: WebAssembly.Memory, rootCount: number) {
    const stop = new FunctionBuilder();
    stop.emit(i32.of(STOP));
    this.stop = compile('stop', stop, { memory });
    this.table = new WebAssembly.Table({ element: 'anyfunc', initial: rootCount }, this.stop);

    const run = new FunctionBuilder(1);
    const root = local.get(0);
    run.loop((again) => {
      run.emit(local.set(0, callIndirect(root)));
      run.branchIf(i32.ne(root, STOP), again);
    });
    run.emit(root);
    this.run = compile('run', run, { memory, table: this.table });
  }

  install(root: number, region: CompiledFunction): void {
    this.table.set(root, region);
  }

  remove(root: number): void {
    this.table.set(root, this.stop);
  }
}
