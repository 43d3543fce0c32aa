// The build rewrites the compiled code in two ways. Each is given small programs here, which are then run.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';

const repository = join(__dirname, '../..');

const printed = (module: string): string =>
  execFileSync(process.execPath, ['--input-type=module'], {
    input: module,
    cwd: repository,
    encoding: 'utf8',
  });

describe('short names', () => {
  /** What a program prints once its names are shortened. */
  function run(source: string, path = 'read/example.ts'): unknown {
    const { code } = transformSync(source, { loader: 'ts', target: 'es2022' });
    const shortened = printed(`
      import { chooseNames } from './scripts/short-names/choose.mjs';
      import { withShortNames } from './scripts/short-names/index.mjs';
      import { survey } from './scripts/short-names/survey.mjs';
      const [source, code, path] = ${JSON.stringify([source, code, path])};
      const names = chooseNames(survey([[path, source]], ['interface Stream {\\n  readonly paused: boolean;\\n}']));
      console.log(withShortNames(code, path, names));`);
    return JSON.parse(printed(`const show = (value) => console.log(JSON.stringify(value));\n${shortened}`));
  }

  test('go to the members of the engine, and differ within a family of classes', () => {
    const source = `class Base { private count = 1; total = 2; }
      class Derived extends Base {
        constructor(private readonly step: number) { super(); }
        get sum() { const { step } = this; return step + this.total; }
      }
      const { sum } = new Derived(3);
      show([new Derived(3), sum]);`;
    expect(run(source)).toEqual([{ e: 1, t: 2, n: 3 }, 5]);
  });

  test('leave plain data alone, also under the name of a private member', () => {
    const source = `class Counter { private count = 1; read() { return this.count; } }
      show([new Counter(), { count: new Counter().read() }]);`;
    expect(run(source)).toEqual([{ e: 1 }, { count: 1 }]);
  });

  test.each([
    ['an interface', 'interface Saved { count: number } class A { count = 1 }'],
    ['an object literal', 'const saved = { count: 0 }; class A { count = 1 }'],
    ['a string', `const key = 'count'; class A { count = 1 }`],
    ['a quoted key', `class A { private count = 1 } new A()['count'];`],
    ['a class that copies itself', 'class A { private count = 1; copy() { return { ...this }; } }'],
    [
      'a class that is assigned to',
      'class A { private count = 1; load(saved) { Object.assign(this, saved); } }',
    ],
    [
      'the subclass of such a class',
      'class B { get(key) { return this[key]; } } class A extends B { count = 1 }',
    ],
  ])('keep a name of %s', (_, source) => {
    expect(run(`${source} show(new A());`)).toEqual({ count: 1 });
  });

  test('keep a name of the platform, and all names outside the engine', () => {
    expect(run('class A { paused = 1 } show(new A());')).toEqual({ paused: 1 });
    expect(run('class A { private count = 1 } show(new A());', 'fields/example.ts')).toEqual({ count: 1 });
  });

  test('reach a private member of another instance, and not the `this` of another function', () => {
    const source = `class A {
        private count = 1;
        private size = 2;
        plus(other: A) { return this.count + other.count; }
        inner() { return { size: 5, read() { return this.size; } }.read() + this.size; }
      }
      show([new A().plus(new A()), new A().inner()]);`;
    expect(run(source)).toEqual([2, 7]);
  });
});

describe('patterns with Unicode classes', () => {
  test('behave as their literals do', () => {
    const code = String.raw`const WORD = /\p{L}+/gu;
      const next = () => WORD.exec('é 1 ß')?.[0];
      const first = () => /\p{L}/gu.exec('é ß')[0];
      const marked = (text) => text.replace(/\p{Lu}\/?/gu, '"');
      console.log(next(), next(), first(), first(), marked('aÉ/Ö'), { WORD: 1 }.WORD);`;
    const lazy = printed(`import { lazyPatterns } from './scripts/lazy-patterns.mjs';
      console.log(lazyPatterns(${JSON.stringify(code)}));`);
    expect(lazy.match(/new RegExp/g)).toHaveLength(2);
    expect(printed(lazy)).toBe('é ß é é a"" 1\n');
  });

  test('are no literals in the file that Node loads to read', () => {
    const code = readFileSync(join(repository, 'packages/core/dist/cjs/shared/reading.js'), 'utf8');
    expect(code).toContain('\\\\p{L}');
    expect(code.split('\n').filter((line) => /(?<!\\)\\p\{/.test(line))).toEqual([]);
  });
});
