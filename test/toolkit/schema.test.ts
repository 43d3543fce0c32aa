import { converters, defineRecord, handlers, parse, readRecords, stringify, tryParse } from 'tabulon';
import { withSchema } from 'tabulon/schema';
import * as v from 'valibot';
import { z } from 'zod';
import { errorOf } from '../support/io.js';

const Member = defineRecord({
  email: { converter: converters.string, name: 'E-mail' },
  age: converters.int32,
  home: defineRecord({ zip: converters.string }),
});
const text = 'E-mail,age,home.zip\na@b.org,30,12345\nnobody,7,1\nc@d.org,40,54321\n';

test.each([
  [
    'zod',
    z.object({ email: z.email(), age: z.number().min(18), home: z.object({ zip: z.string().length(5) }) }),
  ],
  [
    'valibot',
    v.object({
      email: v.pipe(v.string(), v.email()),
      age: v.pipe(v.number(), v.minValue(18)),
      home: v.object({ zip: v.pipe(v.string(), v.length(5)) }),
    }),
  ],
])('each issue of %s becomes an error at its cell', (_, schema) => {
  const { records, errors } = tryParse(withSchema(Member, schema), text);
  expect(records.map(({ age }) => age)).toEqual([30, 40]);
  expect(errors.map(({ code, line, column, field, value }) => [code, line, column, field, value])).toEqual([
    ['INVALID_VALUE', 3, 1, 'E-mail', 'nobody'],
    ['INVALID_VALUE', 3, 2, 'age', '7'],
    ['INVALID_VALUE', 3, 3, 'home.zip', '1'],
  ]);
});

test('records are the output of the schema, and schemas stack', () => {
  const first = withSchema(handlers.object(), z.object({ n: z.coerce.number() }));
  const doubled: number[] = parse(
    withSchema(
      first,
      z.object({ n: z.number() }).transform(({ n }) => n * 2),
    ),
    'n\n2\n',
  );
  expect(doubled).toEqual([4]);
  expect(errorOf(() => parse(withSchema(first, z.any()), 'n\nx\n')).field).toBe('n');
});

test('an issue that leads to no column names its path', () => {
  const type = withSchema(handlers.object(), z.object({ email: z.string('is needed') }));
  expect(errorOf(() => parse(type, 'name\nAda\n')).message).toBe('line 2: "email": is needed');
});

test('an asynchronous schema needs asynchronous reading', async () => {
  const type = withSchema(
    Member,
    z.any().refine(async ({ age }) => age > 17, 'too young'),
  );
  const messages: string[] = [];
  const records = await readRecords(type, text, {
    onError: ({ message }) => messages.push(message),
  }).toArray();
  expect([records.length, messages]).toEqual([2, ['line 3: too young']]);
  expect(errorOf(() => parse(type, text)).code).toBe('ASYNC_REQUIRED');
});

test('writing goes through the wrapper', () => {
  expect(stringify(withSchema(Member, z.any()), parse(Member, text))).toBe(text);
  expect(stringify(withSchema(handlers.object(), z.any()), [{ a: '1' }])).toBe('a\n1\n');
});

test('what is no schema is refused', () => {
  expect(errorOf(() => withSchema(Member, {} as any)).code).toBe('INVALID_MODEL');
});

test('a record with a schema cannot be nested, where the schema would not run', () => {
  expect(errorOf(() => defineRecord({ member: withSchema(Member, z.any()) })).message).toBe(
    'record.member nests a record with a schema. Put the schema on the outermost record',
  );
});
