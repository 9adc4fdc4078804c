import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, it } from 'vitest';
import { PACKAGE_FOLDER } from '../src/image/shipped.js';

/** Each imports only from those before it. */
const PRODUCT = [
  'sexp',
  'machine',
  'translator',
  'image',
  'assembler',
  'bootstrap',
  'inspect',
  'host',
  'measure',
  'debugger',
  'cli',
  'library',
  'index',
];
/** These are left out of the package. They may import the product, and development's packages. */
const TOOLS = ['bench', 'soak'];
const LAYERS = [...PRODUCT, ...TOOLS];

const SOURCE = join(PACKAGE_FOLDER, 'src');
const IMPORT = /(?:\bfrom |^import |\bimport\(|import\.meta\.url\)\()'([^']+)'/gm;

const layerOf = (path) => path.split(sep)[0].replace(/\.[jt]s$/, '');
const files = readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith('.ts'));
const imports = files.flatMap((file) =>
  [...readFileSync(join(SOURCE, file), 'utf8').matchAll(IMPORT)].map(([, name]) => ({
    file,
    name,
  })),
);

it('every part of src has its place in the order', () => {
  expect([...new Set(files.map(layerOf))].sort()).toEqual(LAYERS.toSorted());
});

it('each folder imports only from those before it', () => {
  const local = imports.filter(({ name }) => name.startsWith('.'));
  const misplaced = local.filter(({ file, name }) => {
    const target = layerOf(relative(SOURCE, join(SOURCE, dirname(file), name)));
    return !LAYERS.slice(0, LAYERS.indexOf(layerOf(file)) + 1).includes(target);
  });
  expect(local.length).toBeGreaterThan(files.length);
  expect(misplaced).toEqual([]);
});

it('the product imports just the packages that it depends on', () => {
  const { dependencies } = JSON.parse(readFileSync(join(PACKAGE_FOLDER, 'package.json'), 'utf8'));
  const packages = imports
    .filter(({ file, name }) => PRODUCT.includes(layerOf(file)) && !/^(\.|node:)/.test(name))
    .map(({ name }) => /^(@[^/]+\/)?[^/]+/.exec(name)[0]);
  expect([...new Set(packages)].sort()).toEqual(Object.keys(dependencies).sort());
});
