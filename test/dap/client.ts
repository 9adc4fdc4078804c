/** The protocol's own test client on `silent dap`, with every message checked against the schema. */

import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import Ajv from 'ajv';
import { createGenerator } from 'ts-json-schema-generator';
import { expect, onTestFinished } from 'vitest';
import { COMMAND, folder } from '../cli/silent.js';

/** No package has the schema itself. The declarations are made from it, and this makes it again. */
const schema = createGenerator({
  path: createRequire(import.meta.url)
    .resolve('@vscode/debugprotocol')
    .replace(/js$/, 'd.ts'),
  skipTypeCheck: true,
  jsDoc: 'none',
}).createSchema('*');
/** The declarations cannot say that the numbers are integers. */
const text = JSON.stringify(schema).replaceAll('"type":"number"', '"type":"integer"');
const ajv = new Ajv({ strict: false }).addSchema(JSON.parse(text), 'dap');
const capitalized = (name) => name[0].toUpperCase() + name.slice(1);

export function violationsOf(message) {
  const { type, event, command, success } = message;
  const name =
    type === 'event'
      ? `${capitalized(event)}Event`
      : `${success ? capitalized(command) : 'Error'}Response`;
  return ajv.validate(`dap#/definitions/DebugProtocol.${name}`, message)
    ? []
    : [`${name}: ${ajv.errorsText()}`];
}

export class Editor extends DebugClient {
  messages = [];

  constructor() {
    super('node', COMMAND, 'silent');
    this.defaultTimeout = 60_000;
    const child = spawn(process.execPath, [COMMAND, 'dap'], { cwd: folder });
    let stderr = '';
    child.stderr.on('data', (text) => {
      stderr += text;
    });
    this.exited = new Promise((resolve) => child.on('close', resolve));
    this.connect(child.stdout, child.stdin);
    onTestFinished(async () => {
      child.stdin.end();
      expect([await this.exited, stderr]).toEqual([0, '']);
      expect(this.messages.flatMap(violationsOf)).toEqual([]);
    });
  }

  dispatch(text) {
    this.messages.push(JSON.parse(text));
    super.dispatch(text);
  }

  /** The body of the response. */
  async ask(command, parameters = {}) {
    return (await this.send(command, parameters)).body;
  }

  async open(parameters) {
    await this.initializeRequest();
    const flags = ['--cells', '64K', '--max-cycles', '20G', ...(parameters.flags ?? [])];
    await this.launchRequest({ ...parameters, flags });
  }

  async breakAt(file, ...breakpoints) {
    const source = { path: join(folder, file) };
    return (await this.ask('setBreakpoints', { source, breakpoints })).breakpoints;
  }

  /** Gives the event that ends the move, and the frames there. */
  async go(command, parameters = {}) {
    const ended = new Promise((resolve) => this.once('stopped', resolve).once('exited', resolve));
    await this.send(command, { threadId: 1, ...parameters });
    const { event, body } = await ended;
    if (event === 'exited') return body;
    this.frames = (await this.ask('stackTrace', { threadId: body.threadId })).stackFrames;
    return { ...body, at: `${this.frames[0].name}:${this.frames[0].line}` };
  }

  async scope(index = 0, frame = 0) {
    const { scopes } = await this.ask('scopes', { frameId: this.frames[frame].id });
    return scopes[index].variablesReference;
  }

  async values(variablesReference) {
    const { variables } = await this.ask('variables', { variablesReference });
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  async locals(frame = 0) {
    return this.values(await this.scope(0, frame));
  }

  printed(category) {
    const pieces = this.messages.filter(({ body }) => body?.category === category);
    return pieces.map(({ body }) => body.output).join('');
  }
}
