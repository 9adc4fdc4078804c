/** The tables in docs/machine.md come from the source. `npx vitest run -u` writes them afresh. */

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decode, encode, FIELDS, NO_OPERATION } from '../../src/machine/fields.js';
import * as mnemonics from '../../src/machine/mnemonics.js';

const PAGE = new URL('../../docs/machine.md', import.meta.url);

function table(headings, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |\n`;
  return `${line(headings)}|${'---|'.repeat(headings.length)}\n${rows.map(line).join('')}`;
}

function codeTable(codes, columns = { Meaning: 'meaning' }) {
  const rows = Object.entries(codes).map(([code, entry]) => [
    code,
    `\`${entry.name}\``,
    ...Object.values(columns).map((key) => entry[key] ?? ''),
  ]);
  return table(['Code', 'Name', ...Object.keys(columns)], rows);
}

function fieldTable() {
  let below = 80;
  const rows = FIELDS.map(({ name, bits, signed, meaning }) => {
    below -= bits;
    const span = bits === 1 ? below : `${below + bits - 1}-${below}`;
    return [span, `\`${name}\``, signed ? `${meaning}; signed` : meaning];
  });
  return table(['Bits', 'Field', 'Meaning'], rows);
}

const TABLES = {
  fields: fieldTable(),
  operands: codeTable(mnemonics.OPERANDS, { 'As A or B': 'source', 'As d': 'destination' }),
  alu: codeTable(mnemonics.ALU_OPERATIONS, { Cycles: 'cycles', Result: 'meaning' }),
  tags: codeTable(mnemonics.TAG_OPERATIONS),
  memory: codeTable(mnemonics.MEMORY_OPERATIONS),
  sequences: codeTable(mnemonics.SEQUENCES),
  conditions: codeTable(mnemonics.CONDITIONS),
  ports: codeTable(mnemonics.PORTS),
};

test('the reference page is up to date', async () => {
  let page = readFileSync(PAGE, 'utf8');
  for (const [name, rows] of Object.entries(TABLES)) {
    const place = new RegExp(`(?<=<!-- table: ${name} -->\n)(?:\\|.*\n)*`);
    expect(page).toMatch(place);
    page = page.replace(place, () => rows);
  }
  await expect(page).toMatchFileSnapshot('../../docs/machine.md');
});

test('the fields fill 80 bits, the first at the top', () => {
  const instruction = { ...NO_OPERATION, a: 127, b: 0, d: 0, k: -1, target: 1 };
  const bytes = encode([instruction]);
  expect(FIELDS.reduce((sum, { bits }) => sum + bits, 0)).toBe(80);
  expect(Buffer.from(bytes).toString('hex')).toBe('fe000000000000ffc001');
  expect(decode(bytes)).toEqual([instruction]);
});
