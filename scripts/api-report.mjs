// Writes a report in api/ for each entry point, from the built declarations. With --check it only compares.
// Either way it fails on an export without JSDoc.
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const isCheck = process.argv.includes('--check');
const reportFolder = resolve('api');
const draftFolder = resolve('.tmp', 'api');

const entryPoints = ['decorators', 'core', 'codegen'].flatMap((folder) => {
  const manifest = resolve('packages', folder, 'package.json');
  const { name, exports } = JSON.parse(readFileSync(manifest, 'utf8'));
  return Object.entries(exports)
    .filter(([, { types }]) => types)
    .map(([subpath, { types }]) => ({
      manifest,
      types: resolve('packages', folder, types),
      report: `${(name + subpath.slice(1)).replace('@', '').replaceAll('/', '-')}.api.md`,
    }));
});

function configOf({ manifest, types, report }, reportOptions) {
  const compilerOptions = {
    target: 'es2022',
    module: 'node16',
    lib: ['esnext', 'dom'],
    types: [],
    strict: true,
  };
  return ExtractorConfig.prepare({
    packageJsonFullPath: manifest,
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: report,
        reportFolder,
        reportTempFolder: draftFolder,
        ...reportOptions,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: {
          default: { logLevel: 'none' },
          'ae-undocumented': { logLevel: 'error' },
        },
      },
    },
  });
}

const problems = new Set();
mkdirSync(reportFolder, { recursive: true });
const compilerState = CompilerState.create(configOf(entryPoints[0]), {
  // The stand-in for an optional peer whose types the declarations name.
  additionalEntryPoints: [
    ...entryPoints.map(({ types }) => types),
    resolve('packages/core/src/addons/bullmq/bullmq.d.ts'),
  ],
});

function extract(entryPoint, reportOptions, localBuild) {
  const errors = [];
  const { apiReportChanged } = Extractor.invoke(configOf(entryPoint, reportOptions), {
    compilerState,
    localBuild,
    messageCallback(message) {
      message.handled = true;
      if (message.logLevel === 'error') errors.push(message.formatMessageWithLocation(resolve('.')));
    },
  });
  return { errors, isChanged: apiReportChanged };
}

for (const entryPoint of entryPoints) {
  // A type that an export only mentions needs no JSDoc, but is part of the contract and so of the report.
  for (const error of extract(entryPoint, { reportFolder: draftFolder }, true).errors) problems.add(error);
  const { isChanged } = extract(entryPoint, { includeForgottenExports: true }, !isCheck);
  if (isCheck && isChanged)
    problems.add(`api/${entryPoint.report} is out of date. If the change is meant, run: npm run api`);
}

for (const name of readdirSync(reportFolder)) {
  if (entryPoints.some(({ report }) => report === name)) continue;
  if (isCheck) problems.add(`api/${name} belongs to no entry point. Run: npm run api`);
  else rmSync(join(reportFolder, name));
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.size > 0 ? 1 : 0;
