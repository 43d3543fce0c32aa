// A user's project: generated classes, the built package, and the types that the compiler infers.
import { join } from 'node:path';
import { ScratchProject } from '../codegen/scratch-project';

const MODELS = `
import { Converter, converters, FieldName, TabularRecord } from 'tabulon';

export enum Level { Low, High }

@TabularRecord()
export class Address {
  city!: string;
  @Converter(converters.uint16) zip!: number;
}

@TabularRecord()
export class Order {
  @Converter(converters.int32) id!: number;
  name!: string | null;
  paid?: boolean;
  at: Date | null = null;
  count = 1;
  size!: 'S' | 'M';
  level!: Level;
  big!: bigint;
  tags!: string[];
  home!: Address | null;
  describe(): string { return this.size; }
}

@TabularRecord()
export class Price {
  constructor(readonly id: number, readonly count: number = 5) {
    if (id === 7) throw new Error('unlucky');
  }
  @FieldName('total') get total(): number { return this.id * this.count; }
}

@TabularRecord()
export class Named {
  id!: number;
  name: string | null = null;
  constructor() { this.name ??= 'nobody'; }
}

@TabularRecord()
export class Counted extends Named {
  count = 1;
}
`;

const TYPES = `
import { converters, defineRecord, handlers } from 'tabulon';
import { toArrow } from 'tabulon/arrow';
import type { Table } from 'apache-arrow';
import { parseColumns, readColumns } from 'tabulon/columns';
import type * as C from 'tabulon/columns';
import { type Level, Order } from './models.js';

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Found>(value: Found, ...wrong: Equal<Found, Expected> extends true ? [] : [never]) => void;

const { columns } = parseColumns(Order, '');
is<C.NumberColumn<number>>()(columns.id);
is<C.StringColumn<string | null>>()(columns.name);
is<C.BooleanColumn<boolean | undefined>>()(columns.paid);
is<C.DateColumn<Date | null>>()(columns.at);
is<C.DictionaryColumn<'S' | 'M'>>()(columns.size);
is<C.DictionaryColumn<Level>>()(columns.level);
is<C.BigIntColumn<bigint> | C.ArrayColumn<bigint>>()(columns.big);
is<C.ArrayColumn<string[]>>()(columns.tags);
is<C.StringColumn<string | null>>()(columns['home.city']);
is<(number | null)[]>()(columns['home.zip'].toArray());
is<number>()(columns.id.values[0]);
// @ts-expect-error A method is no column.
columns.describe;
// @ts-expect-error There is no such member.
columns['home.street'];
// @ts-expect-error Strings have no typed array.
columns.name.values;

const Defined = defineRecord({
  link: converters.url,
  rest: { extra: true },
  code: { parse: (text: string) => text as string & { brand: 1 }, format: String },
  point: converters.json<{ x: number }>(),
});
const defined = parseColumns(Defined, '').columns;
is<C.ArrayColumn<URL>>()(defined.link);
is<C.ArrayColumn<Record<string, string>>>()(defined.rest);
is<'string'>()(defined.code.kind);
is<{ x: number } | undefined>()(defined.point?.get(0));
is<C.StringColumn<string>>()(parseColumns(handlers.object(), '').columns.anything);
is<C.NumberColumn<number | undefined>>()(parseColumns(handlers.array(converters.int8), '').columns[0]);

for (const batch of readColumns(Order, '')) is<C.Columns<Order>>()(batch);
is<Table>()(toArrow(readColumns(Order, '')));
is<Promise<Table>>()(toArrow(readColumns(Order, new Blob([]))));
`;

const MAIN = `
import assert from 'node:assert/strict';
import { Table, tableFromIPC, tableToIPC } from 'apache-arrow';
import { type RecordType, tryParse } from 'tabulon';
import { toArrow } from 'tabulon/arrow';
import { type Column, parseColumns } from 'tabulon/columns';
import { Counted, Named, Order, Price } from './generated/tabulon/index.js';

const rows = Array.from({ length: 6000 }, (_, id) => {
  const some = (text: string, every: number) => (id % every ? text : '');
  const cells = [some('é' + id, 3), some('true', 4), some('2024-01-31', 5), some('2', 6), id % 999 ? 'M' : 'XL'];
  return [id, ...cells, id % 2, id, 'a', some('Oslo', 11), some('150', 11)].join();
});
const text = ['id,name,paid,at,count,size,level,big,tags,home.city,home.zip', ...rows].join('\\n');

for (const type of [Order, Price, Named, Counted] as RecordType<unknown>[]) {
  const { records, errors } = tryParse(type, text);
  const messages: string[] = [];
  const { rowCount, columns } = parseColumns(type, text, { onError: ({ message }) => messages.push(message) });
  assert.deepEqual(messages, errors.map(({ message }) => message));
  for (const [path, column] of Object.entries<Column>(columns)) {
    const valueIn = (record: unknown) => path.split('.').reduce((value: any, key) => value && value[key], record);
    assert.deepEqual(column.toArray(), records.map(valueIn));
  }
  // apache-arrow has one copy for import and one for require, and neither can write the tables of the other.
  const table = toArrow({ rowCount, columns });
  console.log(rowCount, Object.keys(columns).join(), table instanceof Table, tableFromIPC(tableToIPC(table)).numRows);
}
`;

let project: ScratchProject;
let compilerOutput: string;

beforeAll(() => {
  const files = { 'src/models.ts': MODELS, 'src/types.ts': TYPES, 'src/main.ts': MAIN };
  project = new ScratchProject(
    files,
    { lib: ['es2023', 'esnext.disposable', 'dom'], types: ['node'] },
    { type: 'module' },
  );
  const { status, stderr } = project.node([
    join(__dirname, '../../packages/codegen/bin/tabulon.mjs'),
    'generate',
  ]);
  if (status !== 0) throw new Error(stderr);
  compilerOutput = project.compile();
});

test('the types of the columns follow from the model', () => {
  expect(compilerOutput).toBe('');
});

test('generated classes give the values and errors of their records', () => {
  const { stdout, stderr } = project.node(['src/main.js']);
  expect(stderr).toBe('');
  expect(stdout.trimEnd().split('\n')).toEqual([
    '5993 id,name,paid,at,count,size,level,big,tags,home.city,home.zip true 5993',
    '5999 id,count,total true 5999',
    '6000 id,name true 6000',
    '6000 id,name,count true 6000',
  ]);
});
