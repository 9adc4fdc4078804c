// Joins the command's modules into a few CommonJS files, as Node takes longer to load them one by
// one than the machine takes to boot. What a command imports on demand is still loaded on demand.

import { readFileSync } from 'node:fs';
import { build } from 'rolldown';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

await build({
  input: { silent: 'dist/cli/main.js' },
  platform: 'node',
  external: Object.keys(dependencies),
  checks: { ineffectiveDynamicImport: false },
  output: {
    // Two folders deep, as the modules are, so they find the package's files from there too.
    dir: 'dist/bin',
    cleanDir: true,
    format: 'cjs',
    strict: true,
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name].cjs',
  },
});
