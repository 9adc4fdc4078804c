// Rewrites dist/index.d.ts to stand alone, with just the declarations that the library's exports
// reach. As compiled it imports the private modules, whose types need the DOM's and Node's.

import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const TYPES = 'dist/index.d.ts';
const compilerOptions = { module: 'nodenext', lib: ['es2023'], types: [], skipLibCheck: true };

const config = ExtractorConfig.prepare({
  packageJsonFullPath: resolve('package.json'),
  configObject: {
    projectFolder: resolve('.'),
    mainEntryPointFilePath: TYPES,
    compiler: { overrideTsconfig: { compilerOptions, files: [TYPES] }, skipLibCheck: true },
    dtsRollup: { enabled: true, untrimmedFilePath: TYPES },
    newlineKind: 'lf',
  },
});

if (!Extractor.invoke(config, { messageCallback: hideAdvice }).succeeded) process.exitCode = 1;

function hideAdvice(message) {
  message.handled = message.logLevel !== 'error';
}
