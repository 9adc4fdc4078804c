/** The Debug Adapter Protocol's requests, answered one at a time by the command core. */

import { DebugSession, InitializedEvent, Response, TerminatedEvent } from '@vscode/debugadapter';
import type { DebugProtocol as Protocol } from '@vscode/debugprotocol';
import { complete } from '../completion.js';
import type { Setup } from '../debugger.js';
import { CommandError, isMistake } from '../errors.js';
import { runScriptFile } from '../script.js';
import type { LineStep } from '../source/lisp-level.js';
import { EditorBreakpoints, ERRORS, FUNCTIONS } from './breakpoints.js';
import { threadsOf } from './frames.js';
import { Launched } from './launched.js';
import { Sources } from './sources.js';
import { EXCEPTION_FILTERS, onData, onException, onFunction, onLines } from './wishes.js';

export interface Launch {
  readonly setup: Setup;
  readonly microcode: string;
  readonly stopOnEntry: boolean;
}

/** Gives the body of the response. */
type Handler = (parameters: never) => unknown;

const MISTAKE_ID = 1;
const CAPABILITIES: Protocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsFunctionBreakpoints: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
  supportsCompletionsRequest: true,
  supportsTerminateRequest: true,
  exceptionBreakpointFilters: EXCEPTION_FILTERS,
};

export class Adapter extends DebugSession {
  private readonly sources = new Sources();
  private readonly breakpoints = new EditorBreakpoints(this.sources);
  private launched: Launched | undefined;
  private stopsOnEntry = false;
  private isConfigured = false;
  private queue: Promise<void> = Promise.resolve();
  /** What is to be done once the response has gone. */
  private sequel: (() => Promise<void> | void) | undefined;

  private readonly handlers: Readonly<Record<string, Handler>> = {
    initialize: (client: Protocol.InitializeRequestArguments) => {
      this.sources.meet(client);
      this.sequel = () => this.sendEvent(new InitializedEvent());
      return CAPABILITIES;
    },
    launch: (parameters: object) => this.launch(parameters),
    configurationDone: () => {
      if (!this.isConfigured && this.launched) this.begin();
      this.isConfigured = true;
    },
    disconnect: () => this.quit(() => this.shutdown()),
    terminate: () => this.quit(() => this.sendEvent(new TerminatedEvent())),
    setBreakpoints: (wanted: Protocol.SetBreakpointsArguments) =>
      this.replace(`in ${this.sources.pathOf(wanted.source)}`, onLines(this.sources, wanted)),
    setFunctionBreakpoints: ({ breakpoints }: Protocol.SetFunctionBreakpointsArguments) =>
      this.replace(FUNCTIONS, breakpoints.map(onFunction)),
    setDataBreakpoints: ({ breakpoints }: Protocol.SetDataBreakpointsArguments) =>
      this.replace('data', breakpoints.map(onData)),
    setExceptionBreakpoints: ({ filters }: Protocol.SetExceptionBreakpointsArguments) =>
      this.replace(ERRORS, filters.map(onException)),
    dataBreakpointInfo: (wanted: Protocol.DataBreakpointInfoArguments) =>
      this.describeDatum(wanted),
    continue: () => {
      this.move('step', ({ motion }) => motion.run(false));
      return { allThreadsContinued: true };
    },
    reverseContinue: () => this.move('step', ({ motion }) => motion.run(true)),
    next: this.stepping('over'),
    stepIn: this.stepping('into'),
    stepOut: this.stepping('out'),
    stepBack: this.stepping('over', true),
    pause: () => this.program.core.interrupt(),
    threads: () => ({ threads: this.launched ? threadsOf(this.launched.core) : [] }),
    stackTrace: (wanted: Protocol.StackTraceArguments) => {
      const { inspection, motion, stopped } = this.atRest;
      return inspection.stackTrace(
        wanted,
        motion.isInMicrocode && wanted.threadId === stopped?.threadId,
      );
    },
    scopes: ({ frameId }: Protocol.ScopesArguments) => ({
      scopes: this.atRest.inspection.scopes(frameId),
    }),
    variables: (wanted: Protocol.VariablesArguments) => ({
      variables: this.atRest.inspection.variables(wanted),
    }),
    setVariable: ({ variablesReference, name, value }: Protocol.SetVariableArguments) =>
      this.atRest.inspection.assign(variablesReference, name, value),
    evaluate: (wanted: Protocol.EvaluateArguments) => this.evaluate(wanted),
    completions: ({ text, column }: Protocol.CompletionsArguments) => {
      const typed = text.slice(0, column - this.sources.position(1, 1).column);
      const { start, names } = complete(
        this.program.core,
        typed.startsWith(':') ? typed.slice(1) : `print ${typed}`,
      );
      return { targets: names.map((label) => ({ label, length: start.length })) };
    },
    exceptionInfo: () => ({
      exceptionId: 'error',
      description: this.program.stopped?.text,
      breakMode: 'always',
    }),
    source: ({ source, sourceReference }: Protocol.SourceArguments) => ({
      content: this.sources.textOf(source?.sourceReference ?? sourceReference),
    }),
  };

  /** `prepare` reads the arguments of a launch, and the files that they name. */
  constructor(private readonly prepare: (parameters: object) => Promise<Launch>) {
    super();
    void this.breakpoints.replace(ERRORS, [onException('uncaught')]);
  }

  protected override dispatchRequest(request: Protocol.Request): void {
    this.queue = this.queue.then(() => this.answer(request));
  }

  private get program(): Launched {
    if (!this.launched) throw new CommandError('no program has been launched');
    return this.launched;
  }

  private get atRest(): Launched {
    this.program.needStop();
    return this.program;
  }

  private async answer(request: Protocol.Request): Promise<void> {
    const response: Protocol.Response = new Response(request);
    const { command, arguments: parameters = {} } = request;
    try {
      if (!Object.hasOwn(this.handlers, command))
        throw new CommandError(`${command} is not supported`);
      response.body = await this.handlers[command](parameters as never);
      this.sendResponse(response);
    } catch (error) {
      const text = isMistake(error)
        ? error.message
        : `${command} failed: ${(error as Error).message}`;
      const showUser = command === 'launch';
      const body = {
        error: { id: MISTAKE_ID, format: '{_text}', variables: { _text: text }, showUser },
      };
      this.sendResponse({ ...response, success: false, message: text, body });
    }
    const { sequel } = this;
    this.sequel = undefined;
    // A move goes on beside the requests that follow. A failure of ours in it ends the command.
    void sequel?.();
  }

  private async launch(parameters: object): Promise<void> {
    if (this.launched) throw new CommandError('a program has been launched already');
    const { setup, microcode, stopOnEntry } = await this.prepare(parameters);
    const { sources, breakpoints } = this;
    sources.microcode = microcode;
    this.stopsOnEntry = stopOnEntry;
    this.launched = new Launched(setup, sources, breakpoints, (event) => this.sendEvent(event));
    await breakpoints.attach(this.launched.core);
    this.launched.reportBreakpoints();
    if (this.isConfigured) this.begin();
  }

  private begin(): void {
    this.move('entry', async ({ core, motion }) => {
      for (const path of core.setup.scripts ?? []) await runScriptFile(core, path);
      await motion.begin(this.stopsOnEntry);
    });
  }

  private quit(sequel: () => void): void {
    const { core } = this.launched ?? {};
    if (core) core.hasQuit = true;
    core?.interrupt();
    this.sequel = sequel;
  }

  private async replace(...group: Parameters<EditorBreakpoints['replace']>): Promise<object> {
    return { breakpoints: await this.breakpoints.replace(...group) };
  }

  private describeDatum(wanted: Protocol.DataBreakpointInfoArguments): object {
    const { name, variablesReference, frameId } = wanted;
    try {
      const dataId = JSON.stringify(
        this.atRest.inspection.datum(name, variablesReference, frameId),
      );
      return { dataId, description: name, accessTypes: ['write', 'read', 'readWrite'] };
    } catch (error) {
      if (!isMistake(error)) throw error;
      return { dataId: null, description: error.message };
    }
  }

  private move(reason: string, action: (program: Launched) => Promise<void>): void {
    const program = this.atRest;
    this.sequel = () => program.perform(reason, () => action(program));
  }

  private stepping(how: LineStep, isBackward = false): Handler {
    return (wanted: Protocol.NextArguments) =>
      this.move('step', ({ motion }) => motion.step(how, wanted, isBackward));
  }

  /** In the console, a colon starts a command, and a program that waits for a line gets it. */
  private evaluate({ expression, frameId, context }: Protocol.EvaluateArguments): object {
    const program = this.atRest;
    const { core, inspection, motion } = program;
    if (context === 'repl' && expression.startsWith(':')) {
      this.sequel = () => program.command(expression.slice(1));
    } else if (context === 'repl' && core.lastStop?.notice?.wantsInput) {
      core.target.timeline.giveInput({ text: `${expression}\n` });
      this.move('step', () => motion.run(false));
    } else return inspection.evaluate(expression.trim(), frameId);
    return { result: '', variablesReference: 0 };
  }
}
