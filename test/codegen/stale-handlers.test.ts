import { buildSync, type BuildOptions } from 'esbuild';
import { sameParameters } from 'tabulon/generated';
import { model, ScratchProject } from './scratch-project.js';

const RECORD = '@TabularRecord() export class';
const TAGGED = '/** @tabularRecord */ export interface';
const INNER = `${RECORD} In { x!: string }`;

/** The module of a record `R`, and what to replace in it once its handler is generated. */
type Edit = readonly [name: string, source: string, before: string, after: string];

const SEEN_BY_TYPES: Edit[] = [
  ['a field is added', `${RECORD} R { a = 1; }`, ';', '; b = 2;'],
  ['an optional field is added', `${RECORD} R { a!: string; }`, ';', '; b?: string;'],
  ['a field is added to a base', `class B { a = 1; } ${RECORD} R extends B {}`, ';', '; b?: Date;'],
  [
    'an optional parameter is added',
    `${RECORD} R { constructor(public a: string) {} }`,
    'string',
    'string, public b = 1',
  ],
  ['a field is renamed', `${RECORD} R { a?: string }`, 'a?', 'b?'],
  ['a field is removed', `${RECORD} R { a = 1; b = 2 }`, 'b = 2', ''],
  ['a field becomes private', `${RECORD} R { a = 1; b = 2 }`, 'b =', 'private b ='],
  ['a string becomes nullable', `${RECORD} R { a!: string }`, 'string', 'string | null'],
  ['a string becomes optional', `${RECORD} R { a!: string }`, 'a!', 'a?'],
  ['a number becomes an enum', `export enum E { A, B } ${RECORD} R { a!: number }`, 'number', 'E'],
  ['an enum changes a value', `export enum E { A = 'a' } ${RECORD} R { a!: E }`, "'a'", "'b'"],
  ['a union loses a literal', `${RECORD} R { a!: 'x' | 'y' }`, " | 'y'", ''],
  ['a union is no longer nullable', `${RECORD} R { a!: 'x' | null }`, ' | null', ''],
  ['a list changes its items', `${RECORD} R { a!: string[] }`, 'string', 'number'],
  ['a brand changes its primitive', `${RECORD} R { a!: string & { id: 1 } }`, 'string', 'number'],
  ['a URL becomes bytes', `${RECORD} R { a!: URL }`, 'URL', 'Uint8Array'],
  [
    'a converted member is no longer nullable',
    `${RECORD} R { @Converter(converters.url) a!: URL | null }`,
    ' | null',
    '',
  ],
  ['a nested record gains a field', `${INNER} ${RECORD} R { a!: In }`, 'string', 'string; y?: string'],
  ['a nested record becomes optional', `${INNER} ${RECORD} R { a!: In }`, 'a!', 'a?'],
  [
    'another record is nested',
    `${INNER} ${RECORD} Other extends In { y?: string } ${RECORD} R { a!: In }`,
    'a!: In',
    'a!: Other',
  ],
  ['an interface gains an optional member', `${TAGGED} R { a: string; }`, ';', '; b?: string;'],
  ['an interface loses an optional member', `${TAGGED} R { a: string; b?: string }`, 'b?: string', ''],
  ['an interface retypes a member', `${TAGGED} R { a: Date[]; 0: string }`, 'Date', 'bigint'],
  ["an interface's base grows", `interface B { a: string; }\n${TAGGED} R extends B {}`, ';', '; b?: 1;'],
];

const NAMES = 'readonly first: string, readonly last: string';
const SWAPPED = 'readonly last: string, readonly first: string';
const CHECKED = "if (/['{]/.test(first)) throw new Error('constructor(last, first)');";
const HIDING = `${RECORD} R { #all: string[]; constructor(first: string, last: string) { this.#all = [first, last]; }
  get first() { return this.#all[0]; } get last() { return this.#all[1]; } }`;

const SEEN_AT_RUN_TIME: Edit[] = [
  ['two parameters swap', `${RECORD} R { constructor(${NAMES}) {} }`, NAMES, SWAPPED],
  ['two checked parameters swap', `${RECORD} R { constructor(${NAMES}) { ${CHECKED} } }`, NAMES, SWAPPED],
  [
    'two inherited parameters swap',
    `class B { constructor(${NAMES}) {} } ${RECORD} R extends B { c = 1 }`,
    NAMES,
    SWAPPED,
  ],
  [
    'two parameters of a nested record swap',
    `${RECORD} In { constructor(${NAMES}) {} } ${RECORD} R { a!: In }`,
    NAMES,
    SWAPPED,
  ],
  [
    'two assigned parameters swap',
    `${RECORD} R { x: number; y: number; constructor(x: number, y: number) { this.x = x; this.y = y; } }`,
    '(x: number, y:',
    '(y: number, x:',
  ],
  [
    'a parameter gains a default',
    `${RECORD} R { constructor(readonly a: string) {} }`,
    'string',
    "string = 'x'",
  ],
  ['a constructor is added', `${RECORD} R { a!: string }`, 'a!: string', 'constructor(public a: string) {}'],
  ['a field is added beside initializers', `${RECORD} R { a = 1; private own = 0; }`, ';', '; b = 2;'],
  ['an initializer is added', `${RECORD} R { a = 1; b!: string }`, 'b!: string', "b = 'x'"],
  ['an initializer is removed', `${RECORD} R { a = new Date(); b = 2 }`, 'b = 2', 'b!: number'],
  ['two fields swap', `${RECORD} R { a!: string; b!: string }`, 'a!: string; b!', 'b!: string; a!'],
  [
    "a base's decorator changes",
    `class B { @FieldName('A') a!: string } ${RECORD} R extends B {}`,
    "'A'",
    "'B'",
  ],
];

const XY = 'x: number, y: number';
const YX = 'y: number, x: number';

/** A minifier leaves no trace of these. */
const SEEN_BY_NAMES: Edit[] = [
  ['two hidden parameters swap', HIDING, 'first: string, last', 'last: string, first'],
  [
    'two short parameters swap, which are rounded',
    `${RECORD} R { x: number; y: number; constructor(${XY}) { this.x = Math.round(x); this.y = Math.round(y); } }`,
    XY,
    YX,
  ],
  [
    'two short parameters swap, which are passed on',
    `class B { constructor(public x: number, public y: number) {} } ${RECORD} R extends B { constructor(${XY}) { super(x, y); } }`,
    `(${XY}`,
    `(${YX}`,
  ],
  [
    'two short parameters swap, which are private',
    `${RECORD} R { #x; #y; constructor(${XY}) { this.#x = x; this.#y = y; } get x() { return this.#x; } get y() { return this.#y; } }`,
    XY,
    YX,
  ],
];

const HARMLESS: Edit[] = [
  [
    'a method and a getter are added',
    `${RECORD} R { a = 1; }`,
    ';',
    '; m() {} get g() { return 1; } static s = 1;',
  ],
  ['a default changes', `${RECORD} R { a = 1; @Ignore() b = {} }`, '1', '2'],
  [
    'a brand is added',
    `${RECORD} R { a!: string; b!: number[] }`,
    'number[]',
    'readonly (number & { id: 1 })[]',
  ],
  [
    'parameters are crossed on purpose',
    `${RECORD} R { a: string; b: string; constructor(a: string, b: string) { this.a = b; this.b = a; } }`,
    '',
    '',
  ],
  [
    'parameters are sorted',
    `${RECORD} R { constructor(public min: number, public max: number) { if (min > max) { this.min = max; this.max = min; } } }`,
    '',
    '',
  ],
  [
    'parameters have the names that minifiers give',
    `${RECORD} R { constructor(${[...'tensroiabc'].map((name) => `public ${name}: string`)}) {} }`,
    '',
    '',
  ],
  [
    'a parameter is renamed by the bundler',
    `const line = String(1); ${RECORD} R { static s = line; constructor(public line: string, public line2: string) {} }`,
    '',
    '',
  ],
  [
    'a subclass turns the parameters round',
    `class B { constructor(${NAMES}) {} } ${RECORD} R extends B { constructor(last: string, first: string) { super(first, last); } }`,
    '',
    '',
  ],
  [
    'an overload names them otherwise',
    `${RECORD} R { first = ''; last = ''; constructor(first: string, last: string); constructor(last: string, first: string) { void [first, last]; } }`,
    '',
    '',
  ],
  [
    'private fields are renamed by the minifier',
    `${RECORD} R { a = 1; private _cache = new Map(); #own = 1; accessor b = 2 }`,
    '',
    '',
  ],
  [
    'an initializer counts instances',
    `let made = 0; export const count = () => made; ${RECORD} R { a = made++; b = 1 }`,
    '',
    '',
  ],
  ['a static field is called length', `${RECORD} R { static length = 3; a!: string }`, '', ''],
  [
    'a static getter is called length',
    `${RECORD} R { static get length() { return 3; } a!: string }`,
    '',
    '',
  ],
  ['a member may be void', `${RECORD} R { a!: string | void }`, '', ''],
  ['a record extends Error', `${RECORD} R extends Error { a = 1 }`, '', ''],
  ['a record has an index signature', `${RECORD} R { [key: string]: unknown; a = 1; 7 = 'x' }`, '', ''],
];

const EDITS = [...SEEN_BY_TYPES, ...SEEN_AT_RUN_TIME, ...SEEN_BY_NAMES, ...HARMLESS];
const RUN = [...SEEN_AT_RUN_TIME, ...SEEN_BY_NAMES, ...HARMLESS];
const fileOf = (edit: Edit) => `r${EDITS.indexOf(edit)}`;
const sources = (text: (edit: Edit) => string) =>
  Object.fromEntries(EDITS.map((edit) => [`src/${fileOf(edit)}.ts`, model(text(edit))]));

const MAIN = `import { stringify } from 'tabulon';
${RUN.map((edit) => `import { rHandler as ${fileOf(edit)} } from './generated/tabulon/${fileOf(edit)}.handler.js';`).join('\n')}
import { count } from './${fileOf(HARMLESS.find(([, source]) => source.includes('made'))!)}.js';
const outcomes = [${RUN.map(fileOf)}].map((handler: any) => {
  try { return stringify(handler, []) && 'fine'; } catch (error: any) { return error.code ?? error.message; }
});
console.log(JSON.stringify({ outcomes, made: count() }));`;

let project: ScratchProject;
let errors: string;

beforeAll(() => {
  const options = { lib: ['es2022', 'dom', 'esnext.disposable'], rootDir: 'src', outDir: 'dist' };
  project = new ScratchProject({ ...sources(([, source]) => source), 'src/main.ts': MAIN }, options);
  expect(project.diagnostics()).toEqual([]);
  expect(project.compile('--noEmit')).toBe('');
  project.write(sources(([, source, before, after]) => source.replace(before, after)));
  errors = project.compile();
});

test.each(SEEN_BY_TYPES.map((edit) => [edit[0], edit] as const))(
  'the module does not compile once %s',
  (_, edit) => {
    expect(errors).toMatch(
      new RegExp(`/${fileOf(edit)}\\.handler\\.ts.*"\\w has changed\\. Run: npx tabulon generate"`),
    );
  },
);

test.each(HARMLESS.map((edit) => [edit[0], edit] as const))('the module compiles where %s', (_, edit) => {
  expect(errors).not.toContain(`/${fileOf(edit)}.`);
});

test.each<[string, BuildOptions | undefined]>([
  ['tsc', undefined],
  ['a bundler', {}],
  ['a minifier', { minify: true, mangleProps: /^_cache$/ }],
  ['a minifier that keeps names and lines', { minifyIdentifiers: true, keepNames: true, target: 'es2017' }],
  [
    'experimentalDecorators',
    { minify: true, tsconfigRaw: { compilerOptions: { experimentalDecorators: true } } },
  ],
])('the first use fails, for a stale handler alone, under %s', (_, options) => {
  const entryPoints = [project.path('src/main.ts')];
  const outfile = project.path('bundle.cjs');
  if (options)
    buildSync({ entryPoints, outfile, bundle: true, target: 'es2022', logLevel: 'error', ...options });
  const { stdout, stderr } = project.node([options ? outfile : 'dist/main.js']);
  expect(stderr).toBe('');

  const isMinified = options?.minify || options?.minifyIdentifiers;
  const isStale = (edit: Edit) =>
    SEEN_AT_RUN_TIME.includes(edit) || (SEEN_BY_NAMES.includes(edit) && !isMinified);
  const { outcomes, made } = JSON.parse(stdout);
  expect(RUN.map(([name], index) => `${name}: ${outcomes[index]}`)).toEqual(
    RUN.map((edit) => `${edit[0]}: ${isStale(edit) ? 'STALE_HANDLER' : 'fine'}`),
  );
  expect(made).toBe(0);
});

test("a minifier's names are no sign of a swap, even where they are those of the members", () => {
  const minified = 'class{constructor(t,e){this.e=Math.round(t),this.t=Math.round(e)}}';
  const check = (source: string) => sameParameters([])(new Function(`return ${source}`)(), [], ['e', 't']);
  expect(check(minified)).toBeUndefined();
  expect(check(minified.replace('constructor', '\n  constructor'))).toBe('e');
});

test('generating again mends each', () => {
  expect(project.diagnostics()).toEqual([]);
  expect(project.compile('--strict', 'false')).toBe('');
  expect(new Set(JSON.parse(project.node(['dist/main.js']).stdout).outcomes)).toEqual(new Set(['fine']));
});
