import fc from 'fast-check';
import { converters, defineRecord, handlers } from 'tabulon';

/** The same cases on every run. `npm run fuzz` draws new ones. */
/** Other runtimes take a share of each property's cases. */
const share = Number(process.env.PROPERTY_SHARE ?? 1);

export const seeded = (numRuns) => ({ seed: 20261221, numRuns: Math.ceil(numRuns * share) });

const PIECES = [
  ...[
    'a',
    'b',
    'text',
    'x'.repeat(61),
    'y'.repeat(29),
    ',',
    ',',
    ',',
    ';',
    '\t',
    '|',
    '||',
    '~',
    ' ',
    ' ',
    '#',
    '=',
    '-',
    "'",
  ],
  ...['"', '"', '""', '\\', '\\N', 'n', '\n', '\n', '\r\n', '\r', 'NA', 'sep=', '1', '2.5', '1.234', '7,25'],
  ...['é', 'Ж', '語', '😀', '§', '“', '\ufeff', '\u00a0', '\0'],
];

export const awkwardText = (maxLength = 5) =>
  fc.array(fc.constantFrom(...PIECES), { maxLength, size: 'max' }).map((pieces) => pieces.join(''));

/** Mostly CSV-like text, with now and then a byte of any value. */
export const awkwardBytes = fc
  .tuple(awkwardText(120), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 }))
  .map(([text, changes]) => {
    const bytes = new TextEncoder().encode(text);
    for (const [at, byte] of changes) bytes[at % (bytes.length * 2)] = byte;
    return bytes;
  });

export const chunkSizes = fc.array(
  fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 900 })),
  { minLength: 1, maxLength: 5 },
);

/** Each key is left out in about half of the cases. */
export const some = (choices) =>
  fc.record(
    Object.fromEntries(
      Object.entries(choices).map(([key, values]: any) => [
        key,
        fc.constantFrom(...values.map(() => undefined), ...values),
      ]),
    ),
  );

export const dialectOptions = some({
  delimiter: [',', ';', '\t', '||', '§', '|~|'],
  quote: ['"', "'", '“', null],
  escape: ['\\'],
  lineTerminator: ['\n', '\r\n', '\r', '~~', '~\n'],
  comment: ['#', '--'],
  quotes: ['strict', 'lenient'],
  trim: [true],
  skipEmptyLines: [false],
  spaceAfterDelimiter: [false, false, true],
  nullValues: [['NA'], ['NA', '1']],
  escapeFormulas: [true],
  mergeDelimiters: [undefined, undefined, undefined, true],
  skipLines: [0, 0, 2],
});

export const readOptions = fc
  .tuple(
    dialectOptions,
    some({
      shortRows: ['pad'],
      longRows: ['truncate'],
      skipLines: [0, 0, 1],
      skipFooter: [0, 0, 1, 2],
      skip: [0, 1],
      take: [99, 3],
      stringPool: [true, false],
      limits: [{}, {}, { recordBytes: 70 }, { columns: 7 }, { inputBytes: 90 }],
      fallbackEncoding: ['windows-1252'],
      locale: [undefined, 'de-DE', 'en-US'],
    }),
  )
  .map(([dialect, rest]) => ({ ...dialect, ...rest }));

const Place = defineRecord({
  city: converters.string,
  zip: { converter: converters.uint16, nullable: true },
});

export const Sample = defineRecord({
  text: converters.string,
  note: { converter: converters.string, nullable: true },
  count: converters.int32,
  amount: { converter: converters.float64, nullable: true },
  flag: converters.boolean,
  when: { converter: converters.date, nullable: true },
  place: { record: Place, nullable: true },
});

export const SAMPLE_HEADER = 'text,note,count,amount,flag,when,place.city,place.zip\n';

const doubles = fc.oneof(
  fc.double(),
  fc.integer(),
  fc.tuple(fc.integer(), fc.nat(12)).map(([digits, places]) => Number(`${digits}e-${places}`)),
  fc.tuple(fc.maxSafeInteger(), fc.nat(18)).map(([digits, places]) => Number(`${digits}e-${places}`)),
);
const dates = fc.oneof(
  fc.date({
    min: new Date('0000-01-01T00:00:00Z'),
    max: new Date('9999-12-31T23:59:59.999Z'),
    noInvalidDate: true,
  }),
  fc.integer({ min: -719528, max: 2932896 }).map((days) => new Date(days * 86400000)),
);

export const samples = fc.array(
  fc.record(
    {
      text: awkwardText(),
      note: fc.option(awkwardText()),
      count: fc.integer(),
      amount: fc.option(doubles),
      flag: fc.boolean(),
      when: fc.option(dates),
      place: fc.option(
        fc.record({ city: awkwardText(2), zip: fc.option(fc.nat(65535)) }, { noNullPrototype: true }),
      ),
    },
    { noNullPrototype: true },
  ),
  { maxLength: 8 },
);

const digits = (maxLength) => fc.string({ unit: fc.constantFrom(...'00123456789'), maxLength, size: 'max' });
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const pair = (max) => fc.nat(max).map((value) => String(value).padStart(2, '0'));
const pick = fc.constantFrom;

/** Cells on and around the edge of what is converted in bulk. */
export const numberCell = joined(
  pick('', '', '', '-', '+', ' '),
  fc.oneof(digits(4), digits(18)),
  pick('', '.', '.', ','),
  fc.oneof(digits(3), digits(20)),
  pick('', '', '', '', 'e5', 'E-7', 'e+22', 'e', 'x'),
);
export const dateCell = joined(
  pair(99),
  pick('00', '04', '23', '24', '7'),
  pick('-', '-', '-', '/'),
  pair(13),
  pick('-'),
  fc.oneof(pair(32), pick('28', '29', '30', '31')),
  fc.oneof(
    pick(''),
    joined(
      pick('T', 'T', ' ', 't', '_'),
      pair(24),
      pick(':'),
      pair(60),
      fc.oneof(pick(''), joined(pick(':'), pair(60)), joined(pick(':'), pair(60), pick('.'), digits(11))),
      fc.oneof(
        pick('', 'Z', 'z', 'ZZ', '+01'),
        joined(pick('+', '-'), pair(24), pick(':', ':', ''), pair(60)),
      ),
    ),
  ),
);
export const booleanCell = pick(
  'true',
  'false',
  'TRUE',
  'False',
  '1',
  '0',
  '2',
  'yes',
  'truE ',
  'fals',
  'falsey',
  't\x12ue',
  '',
  '""',
);

/** A table for `Sample` whose cells are often, but not always, good. */
export const sampleTable = fc
  .array(
    fc.oneof(
      {
        weight: 8,
        arbitrary: fc
          .tuple(
            pick('a', 'a', '', '"b,""c"""', ' é ', "'=1", '"x\ny"'),
            pick('', '""', 'NA', 'n'),
            fc.oneof(digits(5), numberCell),
            fc.oneof(numberCell, pick('1.234', '"1,234"', '"7,25"', '2.5')),
            booleanCell,
            fc.oneof(dateCell, pick('', '01/02/2024', '31/01/2024', '01/31/2024')),
            pick('', 'Oslo', '""'),
            pick('', '7'),
          )
          .map((cells) => cells.join(',')),
      },
      { weight: 1, arbitrary: awkwardText(8) },
    ),
    { maxLength: 12 },
  )
  .map((lines) => SAMPLE_HEADER + lines.join('\n'));

export const anyHandler = pick<any>(
  handlers.array(),
  handlers.array(),
  handlers.object(),
  handlers.array(converters.float64),
  Sample,
);
