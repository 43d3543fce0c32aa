import fc from 'fast-check';
import { converters, defineRecord, handlers, parse, stringify, TabularError, writeRecords } from 'tabulon';
import { memorySink } from '../support/io';
import { awkwardText, dialectOptions, Sample, samples, seeded, some } from './arbitraries';

/** The most refusals for each case that is written. Many of the options have no quotes, and so cannot hold much. */
const MOST_REFUSED = 0.5;

const options = fc
  .tuple(
    dialectOptions,
    some({
      quoting: ['always', 'never'],
      finalLineEnd: [false],
      bom: [true],
      crlf: [true],
      locale: ['de-DE', 'en-US', 'ja-JP'],
    }),
  )
  .map(([dialect, rest]): any => ({ ...dialect, ...rest }))
  // Detection cannot be steered without quotes.
  .map((given) =>
    given.quote === null || given.quoting === 'never'
      ? { ...given, delimiter: given.delimiter ?? ',' }
      : given,
  );

let outcomes: { written: number; refused: number };
beforeEach(() => void (outcomes = { written: 0, refused: 0 }));
// Refusing everything would also keep every promise below.
afterEach(() => expect(outcomes.refused).toBeLessThanOrEqual(outcomes.written * MOST_REFUSED));

/** Whether some text cannot stand without quotes, or some value is also the spelling of a null. */
function mayBeRefused(records, given) {
  const lacksQuotes = given.quote === null || given.quoting === 'never';
  const values = records.flatMap((record) => [...Object.keys(record), ...Object.values(record)]);
  const isPlain = (value) =>
    typeof value === 'string' && /^[a-z\d]+$/.test(value) && !given.nullValues?.includes(value);
  const isLoneNull = records.some(
    (record) => Object.values(record).join() === '' && Object.values(record)[0] === null,
  );
  return (
    isLoneNull || (!values.every(isPlain) && (lacksQuotes || !!given.nullValues || !!given.mergeDelimiters))
  );
}

/** The writer may refuse what its options cannot hold. What it does write must come back. */
function expectRoundTrip(type, records, given) {
  try {
    stringify(handlers.array(), [], { ...given, header: false });
  } catch {
    fc.pre(false); // The options contradict each other, whatever is written.
  }
  let text;
  try {
    text = stringify(type, records, given);
  } catch (error) {
    if ((error as TabularError).code !== 'UNWRITABLE_VALUE' || !mayBeRefused(records, given)) throw error;
    outcomes.refused++;
    return;
  }
  outcomes.written++;
  expect(parse(type, text, given)).toEqual(records);
}

const rows = fc.array(fc.array(awkwardText(), { minLength: 1, maxLength: 4 }), { maxLength: 6 });

test('typed records come back under default options', () => {
  fc.assert(
    fc.property(samples, (records) => expectRoundTrip(Sample, records, {})),
    seeded(1000),
  );
});

test('typed records come back under any options', () => {
  const header = fc.constantFrom(true, false, 'skip');
  fc.assert(
    fc.property(samples, options, header, (records, given, header) =>
      expectRoundTrip(Sample, records, { ...given, header }),
    ),
    seeded(1500),
  );
});

test('records of one column come back', () => {
  const Lone = defineRecord({ note: { converter: converters.string, nullable: true } });
  const records = fc.array(
    fc.option(awkwardText(2)).map((note) => ({ note })),
    { maxLength: 4 },
  );
  fc.assert(
    fc.property(records, options, fc.boolean(), (records, given, header) =>
      expectRoundTrip(Lone, records, { ...given, header }),
    ),
    seeded(800),
  );
});

test('rows of any length come back', () => {
  fc.assert(
    fc.property(rows, fc.oneof(fc.constant({}), options), (records, given) =>
      expectRoundTrip(handlers.array(), records, given),
    ),
    seeded(2500),
  );
});

test('objects with any keys come back', () => {
  const objects = fc.uniqueArray(awkwardText(3), { minLength: 1, maxLength: 4 }).chain((keys) =>
    fc.array(
      fc
        .tuple(...keys.map(() => awkwardText(3)))
        .map((values) => Object.fromEntries(keys.map((key, index) => [key, values[index]]))),
      { minLength: 1, maxLength: 4 },
    ),
  );
  fc.assert(
    fc.property(objects, fc.oneof(fc.constant({}), options), (records, given) =>
      expectRoundTrip(handlers.object(), records, given),
    ),
    seeded(1500),
  );
});

test('a sink gets the text of stringify, in any encoding', async () => {
  await fc.assert(
    fc.asyncProperty(
      samples,
      fc.constantFrom(1, 400),
      fc.constantFrom('utf-8', 'utf-16le', 'utf-16be'),
      async (some, copies, encoding) => {
        const records = new Array(copies).fill(some).flat();
        const sink = memorySink();
        await writeRecords(Sample, sink, records, { encoding, bom: true });
        expect(
          new TextDecoder(encoding, { fatal: true }).decode(sink.bytes()) === stringify(Sample, records),
        ).toBe(true);
        expect(parse(Sample, sink.bytes()).slice(0, some.length)).toEqual(some);
      },
    ),
    seeded(40),
  );
});
