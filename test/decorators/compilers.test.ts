import { model, ScratchProject } from '../codegen/scratch-project.js';

const OPTIONS = { lib: ['es2022', 'dom', 'esnext.disposable'], rootDir: 'src', outDir: 'dist' };

/** The compiler must refuse each line below `@ts-expect-error`, and no other. */
const TYPES = model(`
import { defineRecord, type RecordOf } from 'tabulon';
class Seconds { parse(text: string): Date { return new Date(text); } format(value: Date): string { return String(value); } }
export class Checked {
  @Converter(Seconds) a!: Date | null;
  @Converter(new Seconds()) b?: Date;
  @Converter(converters.uuid) c!: string & { brand: 'id' };
  @Converter(converters.list(converters.int32)) d!: readonly number[];
  @Converter(converters.json()) e!: { x: number };
  @Converter(converters.string) get f(): 'x' { return 'x'; }
  @Converter(converters.int32) accessor g = 1;
  @Ignore h!: string;
  @ExtraFields i!: Record<string, string>;
  // @ts-expect-error
  @Converter(Seconds) j!: string;
  // @ts-expect-error
  @Converter(converters.int64) k!: number | null;
  // @ts-expect-error
  @Converter(converters.string) l!: 'x' | 'y';
  // @ts-expect-error
  @Converter(converters.string) get m(): number { return 1; }
}

const Inner = defineRecord({ at: Seconds });
const Defined = defineRecord({
  a: converters.string,
  b: { converter: converters.int32, nullable: true },
  c: { converter: converters.boolean, optional: true },
  d: { converter: converters.list(converters.string), default: () => [] },
  e: Inner,
  f: { record: Inner, nullable: true },
  g: { extra: true },
});
type Expected = {
  a: string; b: number | null; c?: boolean | undefined; d: string[];
  e: { at: Date }; f: { at: Date } | null; g: Record<string, string>;
};
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export const same: Same<RecordOf<typeof Defined>, Expected> = true;
// @ts-expect-error
defineRecord({ a: { converter: converters.int32, default: 'one' } });
`);

const RECORDS = model(`
class Base { @FieldOrder(1) @FieldName('Id') id!: number; @Ignore note = ''; }
@TabularRecord export class Item extends Base {
  @FieldOrder(0) @Converter(converters.uint8) size!: number;
  @FieldName('Key') override id: number = 0;
}
@TabularRecord() export class Sibling extends Base {}
`);

const MAIN = `
import { parse, stringify } from 'tabulon';
import { Item, Sibling } from './generated/tabulon';
console.log(stringify(Item, parse(Item, 'Key,size\\n1,2')) + stringify(Sibling, parse(Sibling, 'Id\\n3')));
`;

describe.each([
  ['standard decorators', {}],
  ['experimentalDecorators', { experimentalDecorators: true }],
])('%s', (_, options) => {
  const expected = { stderr: '', stdout: 'size,Key\n2,1\n,Id\n,3\n\n' };
  let project: ScratchProject;

  beforeAll(() => {
    const files = { 'src/types.ts': TYPES, 'src/records.ts': RECORDS, 'src/main.ts': MAIN };
    project = new ScratchProject(files, { ...OPTIONS, ...options });
    expect(project.diagnostics()).toEqual([]);
  });

  test('tsc checks the types of converters, and its output runs', () => {
    expect(project.compileWith('typescript')).toBe('');
    expect(project.node(['dist/main.js'])).toMatchObject(expected);
  });

  test('tsx runs them', () => {
    expect(project.node(['--import', 'tsx', 'src/main.ts'])).toMatchObject(expected);
  });
});

test('parameter decorators, design types and TypeORM work under experimentalDecorators', () => {
  const entity = model(`
    import { Column, Entity, getMetadataArgsStorage, PrimaryColumn } from 'typeorm';
    import { parse, reflectHandler } from 'tabulon';
    import './generated/tabulon';

    @TabularRecord() export class Size {
      constructor(@FieldName('W') @Converter(converters.uint8) readonly width: number, readonly unit: string = 'cm') {}
    }
    @TabularRecord() export class Box extends Size {
      readonly depth: number;
      constructor(@FieldName('D') depth: number, width: number) { super(width); this.depth = depth; }
    }
    export class Wrong {
      // @ts-expect-error
      constructor(readonly a: number, @Converter(converters.uint8) readonly b: string) {}
    }
    @Entity() @TabularRecord() export class Part {
      @PrimaryColumn() @FieldName('No') id!: number;
      @FieldName('Made') @Column() made!: Date;
    }

    const part = 'No,Made\\n1,2024-02-29';
    const columns = getMetadataArgsStorage().columns.map(({ options }) => (options.type as Function).name);
    const reflected = reflectHandler(Size, { parameters: ['width', 'unit'] });
    const results = [parse(Box, 'W,D\\n1,2'), parse(reflected, 'W\\n1'), parse(Part, part), parse(reflectHandler(Part), part)];
    console.log(JSON.stringify([...results.flat(), columns]));
  `);
  const options = { ...OPTIONS, experimentalDecorators: true, emitDecoratorMetadata: true };
  const project = new ScratchProject({ 'src/main.ts': entity }, options);
  expect(project.diagnostics()).toEqual([]);
  expect(project.read('src/generated/tabulon/main.handler.ts')).not.toContain('standIn');
  expect(project.compile()).toBe('');

  const { stdout, stderr } = project.node(['dist/main.js']);
  expect(stderr).toBe('');
  const part = { id: 1, made: '2024-02-29T00:00:00.000Z' };
  expect(JSON.parse(stdout)).toEqual([
    { depth: 2, width: 1, unit: 'cm' },
    { width: 1, unit: 'cm' },
    part,
    part,
    ['Number', 'Date'],
  ]);
});
