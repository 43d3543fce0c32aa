// The seven invariants of docs/architecture.md. The oracle is the list of lines that each file was made of.
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { handlers, parse, readRecords, stringify, tryParse, writeRecords } from 'tabulon';
import { importRecords } from 'tabulon/import';
import { file } from 'tabulon/node';
import { Table } from 'tabulon/table';
import { validate } from 'tabulon/validate';
import { useScratch } from '../node/scratch';
import { bytesOf, chunksOf, outcomeOf } from '../support/io';
import { seeded } from './arbitraries';
import { digits, type MadeFile, madeFiles, Sale } from './made-files';
import { useShortStacks } from '../support/stacks';

useShortStacks();

const inScratch = useScratch();
const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 4 });
const sales = fc.array(
  digits.map((price) => ({ id: 100, name: 'new; "one"', price: price ? Number(price) : null })),
  { minLength: 1, maxLength: 3 },
);

const has = ({ lines }: MadeFile, kind) => lines.some((line) => line.kind === kind);
const meant = ({ lines }: MadeFile) => lines.flatMap(({ kind, record }) => (kind === 'good' ? record! : []));
/** Whether the file alone settles each of its prices. */
const isSettled = (made: MadeFile) => made.lines.some(({ shows }) => shows) && !has(made, 'odd');
const without = (made: MadeFile, ...kinds): MadeFile => {
  const lines = made.lines.filter(({ kind }) => !kinds.includes(kind));
  return { ...made, lines, text: lines.map(({ text }) => `${text}\n`).join('') };
};

test('1: a cell becomes what its author meant, or an error; where that is only likely, there is a warning', () => {
  fc.assert(
    fc.property(madeFiles, (made) => {
      const reader = readRecords(Sale, made.text, { onError() {} });
      const isAssumed = () => reader.warnings.some(({ code }) => code === 'ASSUMED_CONVENTION');
      const records: unknown[] = [];
      for (const record of reader) {
        if (!isAssumed()) expect(record).toEqual(made.lines[reader.line! - 1].record);
        records.push(record);
      }
      // Refusing or warning of everything would not do.
      if (isSettled(made)) expect([records, isAssumed()]).toEqual([meant(made), false]);
      expect(tryParse(Sale, without(made, 'odd').text, { locale: made.locale }).records).toEqual(meant(made));
    }),
    seeded(1500),
  );
});

test('2: each line with content is the header, a record, an error or a warning, and only one of them', () => {
  fc.assert(
    fc.property(madeFiles, fc.constantFrom<any>(Sale, handlers.object()), (made, type) => {
      const { events, warnings, headers }: any = outcomeOf(type, made.text);
      const passed = warnings
        .flatMap((message) => /^line (\d+) .* passed over/.exec(message)?.[1] ?? [])
        .map(Number);
      const read = new Set(events.map(({ line, error }) => line ?? error.line));
      const expected = made.lines.flatMap(({ kind }, index) =>
        kind === 'blank' || kind === 'header' ? [] : index + 1,
      );
      // Without a model, titles are told from the table by its rows, so there must be some.
      fc.pre(type === Sale || !has(made, 'title') || (meant(made).length > 1 && !has(made, 'bad')));
      expect(headers.slice(0, 3)).toEqual(['id', 'name', 'price']);
      expect([...read, ...passed].sort((a: any, b: any) => a - b)).toEqual(expected);
    }),
    seeded(1500),
  );
});

test('3: what is appended to a file, or added to its table, reads back, and changes no other record', async () => {
  const outcomes = { added: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(madeFiles, sales, async (whole, added) => {
      const made = without(whole, 'footer', 'odd', 'bad', 'repeat', 'bare');
      fc.pre(!made.text.includes('note'));
      const before = tryParse(Sale, made.text);
      const path = inScratch('sales.csv');
      writeFileSync(path, made.text);
      const table = Table.parse(made.text, {
        delimiter: made.delimiter,
        skipLines: made.lines.findIndex(({ kind }) => kind === 'header'),
      });
      try {
        await writeRecords(Sale, file(path, { append: true }), added);
      } catch (error) {
        // Only a column that holds a cell with two readings, and no answer, cannot be added to.
        expect([(error as any).code, before.errors[0]?.code]).toEqual([
          'UNWRITABLE_VALUE',
          'AMBIGUOUS_VALUE',
        ]);
        outcomes.refused++;
        return;
      }
      outcomes.added++;
      for (const record of added) table.addRecord(Sale, record);
      // A new cell may settle one that was refused, in the way that the others of its column were already read.
      const refused = before.errors.map(({ line }) => made.lines[line! - 1].record!.id);
      for (const text of [readFileSync(path, 'utf8'), table.toString()]) {
        const after = tryParse(Sale, text).records.filter(({ id }) => !refused.includes(id));
        expect(after).toEqual([...before.records, ...added]);
      }
    }),
    seeded(300),
  );
  expect(outcomes.refused).toBeLessThan(outcomes.added / 5);
});

describe('4: the route changes nothing', () => {
  const brief = (errors) => errors.map(({ code, record, column }) => [code, record, column]);

  test('chunks and scanners', () => {
    fc.assert(
      fc.property(
        madeFiles,
        sizes,
        fc.constantFrom<any>(Sale, handlers.object()),
        ({ text }, sizes, type) => {
          const whole = outcomeOf(type, text);
          expect(outcomeOf(type, chunksOf(bytesOf(text), sizes))).toEqual(whole);
          expect(outcomeOf(type, text, { scanner: 'scalar' })).toEqual(whole);
        },
      ),
      seeded(700),
    );
  });

  test('skip and take', () => {
    fc.assert(
      fc.property(madeFiles, fc.integer({ min: 1, max: 5 }), ({ text, lines }, take) => {
        const whole = tryParse(Sale, text);
        const pages = Array.from({ length: lines.length / take + 1 }, (_, page) =>
          tryParse(Sale, text, { skip: page * take, take }),
        );
        expect(pages.flatMap(({ records }) => records)).toEqual(whole.records);
        expect(brief(pages.flatMap(({ errors }) => errors))).toEqual(brief(whole.errors));
      }),
      seeded(700),
    );
  });

  test('a reader, a table in any order of its rows, and validation', async () => {
    await fc.assert(
      fc.asyncProperty(madeFiles, async (whole) => {
        const { text } = without(whole, 'title', 'footer', 'bad', 'repeat', 'bare');
        const { records, errors } = tryParse(Sale, text);
        const table = Table.parse(text);
        const fromTable = { records: [] as unknown[], errors: [] as unknown[] };
        for (let row = table.rowCount - 1; row >= 0; row--) {
          try {
            fromTable.records.unshift(table.getRecord(Sale, row));
          } catch (error) {
            fromTable.errors.unshift(error);
          }
        }
        expect([fromTable.records, brief(fromTable.errors)]).toEqual([records, brief(errors)]);
        const { findings } = await validate(text, { type: Sale });
        expect(brief(findings.filter(({ severity }) => severity === 'error'))).toEqual(brief(errors));
      }),
      seeded(700),
    );
  });
});

test('5: every record before a failure is delivered, and every way out releases the source', async () => {
  const failure = new Error('lost');
  await fc.assert(
    fc.asyncProperty(madeFiles, fc.nat(), fc.option(fc.nat(3)), async (whole, cut, leavesAfter) => {
      const made = without(whole, 'odd');
      const arrived = made.text.slice(0, cut % made.text.length);
      const part = { ...made, lines: made.lines.slice(0, arrived.split('\n').length - 1) };
      let isReleased = false;
      async function* source() {
        try {
          yield arrived;
          throw failure;
        } finally {
          isReleased = true;
        }
      }
      const records: unknown[] = [];
      let thrown;
      try {
        for await (const record of readRecords(Sale, source(), { onError() {} }))
          if (records.push(record) === leavesAfter) break;
      } catch (error) {
        thrown = error;
      }
      expect(isReleased).toBe(true);
      if (records.length === leavesAfter && leavesAfter) return;
      // A header that never came whole is reported as missing.
      if (has(part, 'header')) expect(thrown).toBe(failure);
      expect(thrown).toBeDefined();
      if (isSettled(part)) expect(records).toEqual(meant(part));
    }),
    seeded(700),
  );
});

test('6: what a resolved write or import reported stays, and a failed one leaves all as it was', async () => {
  await fc.assert(
    fc.asyncProperty(madeFiles, fc.boolean(), async (whole, append) => {
      const made = without(whole, 'odd');
      const options = { locale: made.locale };
      const isGood = !has(made, 'bad') && !has(made, 'footer');
      const old = [{ id: -1, name: 'old', price: 1 }];
      const path = inScratch('copy.csv');
      writeFileSync(path, stringify(Sale, old));
      const written = await writeRecords(
        Sale,
        file(path, { append }),
        readRecords(Sale, made.text, options),
      ).catch(() => 'failed');
      expect(written).toBe(isGood ? meant(made).length : 'failed');
      expect(parse(Sale, file(path))).toEqual(isGood ? [...(append ? old : []), ...meant(made)] : old);

      const stored: unknown[] = [];
      let open: unknown[] = [];
      const target = {
        write: (record) => void open.push(record),
        commit: () => void stored.push(...open),
        rollback: () => void (open = []),
      };
      await importRecords(Sale, made.text, target, options).catch(() =>
        expect([isGood, open]).toEqual([false, []]),
      );
      expect(stored).toEqual(isGood ? meant(made) : []);
    }),
    seeded(150),
  );
});

test('7: an error says where and what to do, and following it gives the right records', () => {
  const followed = new Set<string>();
  fc.assert(
    fc.property(madeFiles, (whole) => {
      const made = without(whole, 'bad');
      let { lines } = made;
      let options = {};
      for (let step = 0; step < 5; step++) {
        const { text } = without({ ...made, lines });
        const { records, errors, warnings } = tryParse(Sale, text, options);
        const [error] = errors;
        const advice = error?.reason ?? warnings.find(({ code }) => code === 'ASSUMED_CONVENTION')?.message;
        if (!advice) return expect(records.filter(({ name }) => name !== 'odd')).toEqual(meant(made));
        const remedy = /set `locale`|in the `locale`|set skipFooter/.exec(advice)![0];
        followed.add(remedy);
        if (remedy === 'set `locale`') options = { ...options, locale: made.locale };
        else if (remedy === 'set skipFooter') options = { ...options, skipFooter: 1 };
        else lines = lines.toSpliced(error.line! - 1, 1);
      }
      throw new Error('the advice led nowhere');
    }),
    seeded(1000),
  );
  expect(followed.size).toBe(3);
});
