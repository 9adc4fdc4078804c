import { describe, expect, it } from 'vitest';
import { linkWorld, loadWorld } from '../../src/bootstrap/cold-load.js';
import { Session } from '../../src/host/session.js';
import { TAG_FLAG } from '../../src/machine/timing.js';
import { tight } from '../host/images.js';

const { constants } = tight.symbols;

describe('a ROM with one more source', () => {
  const world = loadWorld({ ...constants, 'extra.limit': 77, 'extra.unused': 1 });
  world.load(
    `(defvar *squares* (map 'vector (lambda (n) (* n n)) '(1 2 3)))
     (defun limit () (later (secret)))
     (defmacro later (form) \`(list ,form))
     (defun broken () (no-such-function))
     (private)
     (defun secret () extra.limit)`,
    'extra.tao',
  );
  const { rom, undefinedFunctions } = linkWorld(world);
  const session = new Session({ ...tight, rom });
  const dataAt = (address) => rom.words[2 * (address - rom.address)];
  const tagAt = (address) => rom.words[2 * (address - rom.address) + 1];

  it('holds what its top-level forms made', () => {
    expect(session.evaluate('(list *squares* (limit))').value).toBe('(#(1 4 9) (77))');
  });

  it('hides private names', () => {
    expect(session.evaluate("(list (fboundp 'secret) (system:secret))").value).toBe('(() 77)');
  });

  it('assumes only the constants that it uses', () => {
    expect(rom.assumes).toMatchObject({ 'extra.limit': 77, 'op.car': constants['op.car'] });
    expect(rom.assumes).not.toHaveProperty(['extra.unused']);
  });

  it('lists the functions that are called but not defined', () => {
    expect(undefinedFunctions).toEqual(['no-such-function']);
  });

  it('is a row of permanent objects and flagged conses, with code and strings before the roots', () => {
    const [roots, end] = ['rom.roots', 'rom.end'].map((name) =>
      dataAt(rom.address + constants[name]),
    );
    const starts = new Set();
    let address = rom.address + constants['rom.words'];
    while (address < end && address % 2 === 0) {
      starts.add(address);
      if (tagAt(address) === constants['type.permanent']) address += dataAt(address);
      else if (tagAt(address) & TAG_FLAG) address += 2;
      else break;
    }
    expect(address).toBe(rom.address + rom.words.length / 2);

    const strays = [];
    for (let at = rom.address; at < end; at++) {
      const type = tagAt(at) & ~TAG_FLAG;
      if (type < constants['first-pointer-type']) continue;
      const isInert = type === constants['type.code'] || type < constants['first-traced-type'];
      const mayBeEither = type === constants['type.cons'] || type === constants['type.symbol'];
      const isMisplaced = !mayBeEither && isInert !== dataAt(at) < roots;
      if (!starts.has(dataAt(at)) || isMisplaced) strays.push(at);
    }
    expect(strays).toEqual([]);
  });
});

describe('a mistake in a source of the ROM', () => {
  const world = loadWorld(constants);

  it.each([
    ['\n (car 5)', 'bad.tao:2:2: 5 is not a list'],
    ['(no-such-function)', 'bad.tao:1:1: the function no-such-function is undefined'],
    ['(list type.nonsense)', 'the variable type.nonsense is unbound'],
    ['(defun append ())', /append is defined already, at .*backquote\.tao:\d+:1/],
    ['(%cycles)', 'runs only on the machine'],
    ['(list #\\Nonsense)', 'bad.tao:1:7: no character is named Nonsense'],
    ["'(a . b c)", 'bad.tao:1:5: this dot is misplaced'],
  ])('%s', (source, message) => {
    expect(() => world.load(source, 'bad.tao')).toThrow(message);
  });

  it.each([
    ['\n(defun bad () (go away))', 'bad.tao:2:1: there is no tag away'],
    ['(let ((x 1)) (defun bad () x))', 'a closure made in the cold load cannot go in the ROM'],
  ])('%s is found by the link', (source, message) => {
    const spoilt = loadWorld(constants);
    spoilt.load(source, 'bad.tao');
    expect(() => linkWorld(spoilt)).toThrow(message);
  });
});
