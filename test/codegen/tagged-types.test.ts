import { parse, stringify } from 'tabulon';
import { withSchema } from 'tabulon/schema';
import { model, ScratchProject } from './scratch-project.js';

const FILES = {
  'src/order.ts': `
    import { converters } from 'tabulon';
    import type { Money } from './money.js';
    export const day = converters.datePattern('dd.MM.yyyy');
    /** @tabularRecord */
    export interface Address { /** @fieldName Town */ city: string; zip?: string }
    /**
     * An order, as in \`@fieldName\`.
     *
     * @tabularRecord {
     *   naming: 'snake_case', delimiter: ';', nullValues: ['n/a'],
     * }
     */
    export interface Order {
      /** @fieldName "Order no", 'No @ all' */
      readonly id: number;
      /** The buyer. @fieldName Buyer's e@mail (work) @deprecated */
      email: string;
      /** @converter day */
      placedOn: Date | null;
      /** @converter converters.uint8 */
      count?: number;
      shipTo: Address | null;
      /** @fieldPrefix "" */
      price: Money;
      /** @ignore */
      selected?: boolean;
      describe?(): string;
    }
    /** @tabularRecord */
    export interface Reorder extends Omit<Order, 'shipTo' | 'price'> {
      note: string;
      /** @converter converters.uint8 */
      readonly id: number;
    }
    /** @tabularRecord */
    export type Brief = Pick<Order, 'count' | 'id'> & { 'a b': 'x' | 'y'; 2024: bigint[]; record: boolean };
    /** @tabularRecord */
    export type Keyed = Record<'zip' | 'id' | 'city', string>;
    /** @tabularRecord */
    export type Sparse = {
      /** @fieldOrder 2 */ last: string;
      /** @fieldOrder 0 */ first: string;
    };
    /** @tabularRecord */
    export type Open = { id: number; /** @extraFields */ rest: Record<string, string> };`,
  'src/money.ts': model(`import type { Address } from './order.js';
    @TabularRecord() export class Money { amount!: number }
    @TabularRecord() export class Shop { at!: Address }`),
  'src/stock/types.d.ts': '/** @tabularRecord */\nexport interface Address { bay: number }',
  'src/others.ts': `
    import * as v from 'valibot';
    import { z } from 'zod/v3';
    import type { Order } from './order.js';
    export const Lot = v.object({ note: v.optional(v.string()), /** @fieldName No */ id: v.number() });
    /**@tabularRecord*/ export type Lot = v.InferOutput<typeof Lot>;
    export const Bin = z.object({ note: z.string().optional(), /** @fieldName No **/ id: z.number() });
    /**
     * @tabularRecord
     */
    export type Bin = z.infer<typeof Bin>;
    interface Page<T> {
      /**
       * @fieldName Page no
       */
      no: number;
      firstItem: T;
    }
    /** @tabularRecord */
    export default interface Plain extends Page<Order> {}`.replaceAll('\n', '\r\n'),
  'src/member.ts': `
    import { z } from 'zod';
    const home = z.object({ city: z.string() });
    const base = z.object({
      nickname: z.string().optional(),
      /** @fieldName E-mail */
      email: z.email(),
      secret: z.string(),
    });
    export const schema = base.omit({ secret: true }).extend({
      age: z.number().min(18).nullable(),
      plan: z.enum(['free', 'paid']).default('free'),
      home: home.optional(),
    });
    /** @tabularRecord */
    export type Home = z.infer<typeof home>;
    /** @tabularRecord */
    export type Member = z.infer<typeof schema>;
    /** @tabularRecord */
    export type MemberInput = z.input<typeof schema>;`,
};

const STRICT = {
  lib: ['es2022', 'dom', 'esnext.disposable'],
  exactOptionalPropertyTypes: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  noEmit: true,
};

describe('a tagged type', () => {
  let project: ScratchProject;
  let index: any;
  const header = (handler: any): string => stringify(handler, []).trim();

  beforeAll(() => {
    project = new ScratchProject(FILES, STRICT, { type: 'module' });
    expect(project.diagnostics()).toEqual([]);
    expect(project.compile()).toBe('');
    project.write({ 'package.json': '{}' });
    index = project.load('src/generated/tabulon/index.ts');
  });

  test('reads and writes plain objects by its tags', () => {
    const text =
      "Order no;Buyer's e@mail (work);placed_on;count;ship_to.Town;ship_to.zip;amount\n7;a@b.c;29.02.2024;3;Bath;BA1;2.5\n";
    const orders = parse(index.orderHandler, text);
    expect(orders).toStrictEqual([
      {
        id: 7,
        email: 'a@b.c',
        placedOn: new Date('2024-02-29'),
        count: 3,
        shipTo: { city: 'Bath', zip: 'BA1' },
        price: Object.assign(new index.Money(), { amount: 2.5 }),
      },
    ]);
    expect(stringify(index.orderHandler, orders)).toBe(text);
  });

  test('takes aliases, empty cells and missing columns as a class does', () => {
    const head = "No @ all;Buyer's e@mail (work);placed_on;ship_to.Town;amount\n";
    expect(parse(index.orderHandler, `${head}7;;n/a;;1`)).toEqual([
      { id: 7, email: '', placedOn: null, shipTo: null, price: { amount: 1 } },
    ]);
    expect(() => parse(index.orderHandler, `${head};;;;1`)).toThrow(/Order no|No @ all/);
    expect(() => parse(index.orderHandler, 'amount\n1')).toThrow(/Order no/);
  });

  test('inherits tags and options, and overrides them one at a time', () => {
    const head = header(index.reorderHandler);
    expect(head).toBe("Order no;Buyer's e@mail (work);placed_on;count;note");
    expect(() => parse(index.reorderHandler, `${head}\n256;;;;`)).toThrow(/255/);
  });

  test('has its columns in the order in which they are written', () => {
    expect(header(index.briefHandler)).toBe('Order no;count;a_b;2024;record');
    expect(header(index.keyedHandler)).toBe('zip,id,city');
    expect(header(index.memberHandler)).toBe('nickname,E-mail,age,plan,home.city');
    expect(parse(index.briefHandler, '1;2;x;5;true', { header: false })).toEqual([
      { id: 1, count: 2, 'a b': 'x', 2024: [5n], record: true },
    ]);
  });

  test('may have the name of its schema, in valibot and in zod 3', () => {
    expect([header(index.lotHandler), header(index.binHandler)]).toEqual(['note,No', 'note,No']);
  });

  test('takes no options from a type that it only holds', () => {
    expect(header(index.plainHandler)).toMatch(/^Page no,firstItem\.Order no,/);
  });

  test('has orders and extra fields', () => {
    expect(stringify(index.sparseHandler, [{ first: 'a', last: 'z' }], { header: false })).toBe('a,,z\n');
    expect(parse(index.openHandler, 'x,id\ny,1')).toEqual([{ id: 1, rest: { x: 'y' } }]);
  });

  test('nests in a class, and is told from a namesake in a declaration file', () => {
    expect(parse(index.Shop, 'at.Town\nBath')).toEqual([{ at: { city: 'Bath' } }]);
    expect(parse(index.stockTypesAddressHandler, 'bay\n4')).toEqual([{ bay: 4 }]);
  });

  test('passes through its zod schema', () => {
    const checked = withSchema(index.memberInputHandler, project.load('src/member.ts').schema);
    expect(parse(checked, 'E-mail,age,plan,home.city\na@b.co,30,,Bath')).toEqual([
      { email: 'a@b.co', age: 30, plan: 'free', home: { city: 'Bath' } },
    ]);
    expect(() => parse(checked, 'E-mail,age\na@b.co,17')).toThrow(/age/);
  });
});

test('a change to a type is noticed by --check and by tsc', () => {
  const order = (members: string): Record<string, string> => ({
    'src/order.ts': `/** @tabularRecord */\nexport interface Order { ${members} }`,
  });
  const project = new ScratchProject(order('id: number'), { lib: STRICT.lib, noEmit: true });
  expect(project.generate().inputs.files).toContain(project.path('src/order.ts'));
  expect(project.generate({ check: true }).written).toEqual([]);
  project.write(order('id: number; total: number'));
  expect(project.generate({ check: true }).written).toEqual([
    project.path('src/generated/tabulon/order.handler.ts'),
  ]);
  expect(project.compile()).toContain("Property 'total' is missing");
});
