import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const core = join(__dirname, '../../packages/core');
const manifest = JSON.parse(readFileSync(join(core, 'package.json'), 'utf8'));
const peers = Object.keys(manifest.peerDependencies);

/** Runs a script against the built package, in a new process, and gives the value of its last expression. */
const valueOf = (script: string): any =>
  JSON.parse(
    execFileSync(
      process.execPath,
      [
        '--no-warnings',
        '--eval',
        `Promise.resolve(eval(${JSON.stringify(script)})).then((value) => console.log(JSON.stringify(value)))`,
      ],
      { cwd: core, encoding: 'utf8' },
    ),
  );

const LOADED = `Object.keys(require.cache).map((path) => require('node:path').basename(path))`;

const withoutPeers = Object.entries<any>(manifest.exports).filter(
  ([, target]) =>
    target.module &&
    !peers.some((peer) => readFileSync(join(core, target.default), 'utf8').includes(`require("${peer}")`)),
);

test.each(withoutPeers)('%s has the same exports for require, import and a bundler', (subpath, target) => {
  const name = `tabulon${subpath.slice(1)}`;
  const { required, bundled, different } = valueOf(`(async () => {
    const [required, imported] = [require('${name}'), await import('${name}')];
    const bundled = Object.keys(await import('${target.module}'));
    const different = bundled.filter((key) => required[key] === undefined || imported[key] !== required[key]);
    return { required: Object.keys(required).sort(), bundled, different };
  })()`);
  expect(required).toEqual(bundled);
  expect(different).toEqual([]);
});

test('the entry points share one copy of the runtime', () => {
  const script = `[require('tabulon/generated').date === require('tabulon').converters.date,
    require('@tabulon/decorators').Ignore === require('tabulon').Ignore]`;
  expect(valueOf(script)).toEqual([true, true]);
});

test('a program that only reads loads neither the writer nor reflect-metadata', () => {
  const script = `const { generatedHandler, float64 } = require('tabulon/generated');
    const { parse, TabularRecord } = require('tabulon');
    class Point { x; }
    TabularRecord()(Point);
    const handler = generatedHandler({ name: 'Point', type: () => Point, members: () => [{ key: 'x', converter: float64 }] });
    [parse(handler, 'x\\n1'), ${LOADED}.sort()]`;
  expect(valueOf(script)).toEqual([[{ x: 1 }], ['generated.js', 'index.js', 'index.js', 'reading.js']]);
});

describe('jest', () => {
  const mocking = `const mocker = new (require('jest-mock').ModuleMocker)(globalThis);
    const tabulon = require('tabulon');`;

  test.each([
    ['tabulon', 'parse'],
    [`require('tabulon/generated')`, 'list'],
    ['tabulon.converters', 'list'],
    ['tabulon.handlers', 'object'],
  ])('can spy on %s.%s', (owner, key) => {
    const script = `${mocking} const spy = mocker.spyOn(${owner}, '${key}').mockReturnValue('mocked');
      const result = ${owner}.${key}();
      spy.mockRestore();
      [result, mocker.isMockFunction(${owner}.${key})]`;
    expect(valueOf(script)).toEqual(['mocked', false]);
  });

  test('can mock the whole package', () => {
    const script = `${mocking} const mock = mocker.generateFromMetadata(mocker.getMetadata(tabulon));
      [mock.parse, mock.converters.list, mock.handlers.object].map((each) => mocker.isMockFunction(each))`;
    expect(valueOf(script)).toEqual([true, true, true]);
  });
});

describe('the types of emitDecoratorMetadata', () => {
  const model = `class Base {} Reflect.metadata('design:type', Date)(Base.prototype, 'at'); class Event extends Base {}`;

  test('load reflect-metadata in Node', () => {
    const script = `require('tabulon'); ${model}
      [Reflect.getMetadata('design:type', Event.prototype, 'at').name, require('@tabulon/decorators').designType(Event, 'at').name]`;
    expect(valueOf(script)).toEqual(['Date', 'Date']);
  });

  test.each(['', `require('reflect-metadata');`])('are kept by the ES modules, with %p later', (later) => {
    const script = `import('../decorators/dist/esm/index.js').then(({ designType }) => {
      ${model} ${later} return designType(Event, 'at').name; })`;
    expect(valueOf(script)).toBe('Date');
  });
});
