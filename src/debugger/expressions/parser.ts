/** Expressions are written as in C, but their names as in Lisp, so a minus needs its spaces. */

import { CommandError } from '../errors.js';

export type Expression =
  | { readonly form: 'number'; readonly value: number }
  | { readonly form: 'name' | 'symbol' | 'function'; readonly name: string }
  | { readonly form: 'tagged'; readonly type: string; readonly data: Expression }
  | { readonly form: 'memory' | 'stack'; readonly address: Expression }
  | { readonly form: 'slot'; readonly object: Expression; readonly name: string }
  | { readonly form: 'not'; readonly operand: Expression }
  | {
      readonly form: 'binary';
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    };

/** From the loosest. Bit operations bind tighter than comparisons. */
const LEVELS = [
  ['||'],
  ['&&'],
  ['==', '!=', '<=', '>=', '<', '>'],
  ['|', '^'],
  ['&'],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/'],
];
const MOST_TOKENS = 500;

const NAME = String.raw`\*[\p{L}%][\p{L}\d%-]*\*|[\p{L}_$%](?:[\p{L}\d_%?:]|[-.](?=[\p{L}\d]))*`;
const LITERAL = String.raw`0x[\da-fA-F]+|\d+|#?'[^\s()[\].]+|#t\b|\(\)`;
const SLOT = String.raw`\.\p{L}[\p{L}-]*`;
const OPERATOR = String.raw`\|\||&&|[=!<>]=|<<|>>|\S`;
const TOKEN = new RegExp([LITERAL, SLOT, NAME, OPERATOR].join('|'), 'gu');
const WHOLE_NAME = new RegExp(`^(?:${NAME})$`, 'u');

function number(value: number): Expression {
  return { form: 'number', value };
}

class Parser {
  private readonly tokens: string[];

  constructor(private readonly text: string) {
    this.tokens = (text.match(TOKEN) ?? []).map((token) => (token === '=' ? '==' : token));
    if (this.tokens.length > MOST_TOKENS) throw new CommandError('the expression is too long');
  }

  whole(): Expression {
    const expression = this.binary(0);
    if (this.tokens.length > 0) throw this.unexpected(this.tokens[0]);
    return expression;
  }

  private binary(level: number): Expression {
    if (level === LEVELS.length) return this.unary();
    let left = this.binary(level + 1);
    while (LEVELS[level].includes(this.tokens[0])) {
      const [operator] = this.tokens.splice(0, 1);
      left = { form: 'binary', operator, left, right: this.binary(level + 1) };
    }
    return left;
  }

  private unary(): Expression {
    if (this.accept('!')) return { form: 'not', operand: this.unary() };
    if (this.accept('*')) return { form: 'memory', address: this.unary() };
    if (this.accept('-'))
      return { form: 'binary', operator: '-', left: number(0), right: this.unary() };
    let object = this.primary();
    while (/^\../.test(this.tokens[0] ?? '')) {
      object = { form: 'slot', object, name: this.tokens.splice(0, 1)[0].slice(1) };
    }
    return object;
  }

  private primary(): Expression {
    const token = this.tokens.shift();
    if (token === undefined) throw this.unexpected(token);
    if (/^\d/.test(token)) return number(Number(token));
    if (token === '(') return this.closedBy(')');
    if (token === '[') return { form: 'memory', address: this.closedBy(']') };
    if (token === '()') return { form: 'tagged', type: 'nil', data: number(0) };
    if (token === '#t') return { form: 'symbol', name: 't' };
    if (/^#'./.test(token)) return { form: 'function', name: token.slice(2) };
    if (/^'./.test(token)) return { form: 'symbol', name: token.slice(1) };
    if (!WHOLE_NAME.test(token)) throw this.unexpected(token);
    if (token === 'stack' && this.accept('['))
      return { form: 'stack', address: this.closedBy(']') };
    if (!this.accept('@')) return { form: 'name', name: token };
    return {
      form: 'tagged',
      type: token,
      data: this.tokens[0] === '-' ? this.unary() : this.primary(),
    };
  }

  private closedBy(closer: string): Expression {
    const inside = this.binary(0);
    if (!this.accept(closer)) throw this.unexpected(this.tokens[0]);
    return inside;
  }

  private accept(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private unexpected(token: string | undefined): CommandError {
    if (this.text.trim() === '') return new CommandError('an expression is missing');
    const problem = token === undefined ? 'it ends too soon' : `${token} is out of place`;
    const hint = this.text.startsWith('(') ? 'eval runs Lisp' : 'see help expressions';
    return new CommandError(`cannot read "${this.text}": ${problem}; ${hint}`);
  }
}

export function parseExpression(text: string): Expression {
  return new Parser(text).whole();
}
