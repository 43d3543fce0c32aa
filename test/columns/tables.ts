// Random models, each with a table that mostly fits it and options to read it by.
import { converters, defineRecord, dialects, handlers, parse } from 'tabulon';
import { withSchema } from 'tabulon/schema';
import { User } from '../support/models';

class Random {
  constructor(private state: number) {}

  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  chance = (share: number): boolean => this.next() < share;
  below = (limit: number): number => Math.floor(this.next() * limit);
  pick = <T>(items: readonly T[]): T => items[this.below(items.length)];
}

/** It takes the WebAssembly away from the reader that called it. */
const reentrant = { parse: (text) => parse(User, `id,name\n${text.length},x\n`)[0].id, format: String };
const LONG = 'a choice that is longer than one vector';

/** A converter, its usual cells, its odd ones, and defaults, of which some do not fit its layout. */
const KINDS: [unknown, string[], string[], unknown[]][] = [
  [
    converters.string,
    ['a', 'Oslo', 'two words', 'x'.repeat(70)],
    ['é𝄞', 'a"b', 'a,b;c', 'l\nm', ' p ', "'=1", '\ufeffb', 'ü'.repeat(50)],
    ['none', '\ud800'],
  ],
  [converters.string, ['Привет', '東京', 'say "hi"', 'NA', 'ab'], ['\\N', '\t', 'c0'], ['']],
  [
    converters.float64,
    ['1', '-2.5', '0.125', '12345.678'],
    ['1,5', '1.000', '1e3', '-0', 'NaN', '-inf', ' 7', '0.1234567890123456789'],
    [0.5, NaN],
  ],
  [converters.float64, ['1.000', '2.500', '17'], ['1,25', '1.5', '1.234,5'], [1]],
  [converters.int8, ['0', '-128', '127'], ['128', '1.0', '+3', '-0'], [7, 0.5, 300]],
  [converters.uint32, ['0', '4294967295', '77'], ['-1', '1.000', '1e2'], [1, -1]],
  [converters.int16, ['-32768', '5'], ['1,0'], [2]],
  [converters.float32, ['0.1', '3'], ['1e39', '2,5'], [0.5, 0.1]],
  [converters.int64, ['1', '-9223372036854775808'], ['1.23457E+12', '9223372036854775808'], [5n, 2n ** 70n]],
  [converters.bigint, ['1', '123456789012345678901234567890'], ['1.5'], [0n]],
  [converters.boolean, ['true', 'F', '0', '1'], ['yes', 'No', ' true'], [true]],
  [converters.booleanOf({ true: ['x'], false: ['', 'o'] }), ['x', 'o'], ['X'], [false]],
  [
    converters.date,
    ['2024-02-29', '1969-12-31T23:59:59.5Z', '2020-01-01 10:00+02:00'],
    ['01/02/2020', '13/02/2020', '02/13/2020', '2023-02-29'],
    [new Date(5)],
  ],
  [converters.dateOnly, ['2024-01-31'], ['31.01.2024', '2024-01-31T01:00'], [new Date(0)]],
  [
    converters.oneOf(['red', 'rod', 'NA', 'grün', 'a"b', LONG]),
    ['red', 'rod', 'grün', LONG, 'a"b'],
    ['RED', ' red', 'rid', `${LONG.slice(0, -2)}xr`],
    ['red', 'other'],
  ],
  [converters.oneOf(['', ' a', "'=b", 'c']), ['c', ' a', "'=b"], ['a'], ['c']],
  [converters.enumOf({ Low: 1, High: 20 }), ['1', '20'], ['low', '1.0', '2'], [20]],
  [converters.decimal, ['1.50', '2'], ['1,50', '1.500'], ['0']],
  [converters.list(converters.int32, { separator: '|' }), ['1|2', '3'], ['1|x'], [() => []]],
  [reentrant, ['abc', 'de'], [], [9]],
  [converters.float64, ['-9999', '-9999.0', '3.5', '0'], ['-9999.000', '-9999,0', '="1.5"', '-0.0'], [1]],
  [converters.int32, ['-9999', '12', '20'], ['-09999', '-9999.0', '="007"'], [1]],
  [converters.string, ['="00501"', '-9999', 'né', '=1'], ['="NA"', '=""', '="a""b"', '=" é"', "'-1"], ['x']],
  [converters.oneOf(['="a"', 'a', '=b', '-9999']), ['="a"', 'a', '=b', '-9999'], ['="=b"', "'=b"], ['a']],
  [converters.oneOf([-9999, 0, 1.5]), ['-9999', '0', '1.5'], ['-9999.0', '="0"'], [0]],
  [
    converters.dateTime,
    [
      '2024-07-01T12:00:00',
      '2024-01-01 00:30',
      '2024-07-01T12:00:00Z',
      '2024-07-01T12:00:00.25-03:00',
      '2024-07-01',
    ],
    [
      '2024-03-31T02:30:00',
      '2024-10-27T02:30:00',
      '2024-07-01T12:00+02',
      '2024-07-01T12:00+0200',
      '2024-07-01t12:00z',
      '1890-01-01T00:00',
    ],
    [new Date(5)],
  ],
  [converters.unixSeconds, ['0', '1700000000', '-9999', '1.5'], ['1,5', '1.500', '1e20'], [new Date(0)]],
  [converters.money(), ['$1.50', '(2.25)', '$1,234.50', '7'], ['€3', '1,50 $', '-9999', 'USD 4'], ['0']],
  [
    converters.money(converters.float64, { currency: '€' }),
    ['€1.5', '2 €', '-9999.0'],
    ['$1', '1.000 €'],
    [0],
  ],
];

export interface Case {
  readonly type: any;
  readonly text: string;
  readonly options: Record<string, unknown>;
  readonly chunkSizes: number[] | undefined;
  readonly batchSize: number | undefined;
  /** Sets back the defaults that count. */
  reset(): void;
}

function optionsOf(random: Random): Record<string, any> {
  const choices: [number, object][] = [
    [0.1, { skip: random.below(30) }],
    [0.1, { take: random.below(120) }],
    [0.1, { locale: random.pick(['en-US', 'de-DE']) }],
    [0.25, { nullValues: random.pick([['NA'], ['', 'NA'], ['NA', '0', 'red']]) }],
    [0.15, { nullValues: random.pick([['-9999'], ['-9999.0', ''], ['20.0', '0.0']]) }],
    [0.2, { timeZone: random.pick(['Europe/Paris', 'America/St_Johns']) }],
    [0.15, { quotedNulls: true }],
    [0.04, { mergeDelimiters: true }],
    [0.2, { trim: true }],
    [0.2, { escapeFormulas: true }],
    [0.05, { transformCell: (text) => text.replace('1', '2') }],
    [0.05, { scanner: 'scalar' }],
    [0.1, { stringPool: random.chance(0.7) }],
    [0.2, { shortRows: 'pad' }],
    [0.1, { longRows: 'truncate' }],
    [0.05, { skipEmptyLines: false }],
    [0.1, { comment: '#' }],
    [0.03, { limits: { recordBytes: 150 } }],
    [0.03, { limits: { inputBytes: random.pick([2000, 100_000]) } }],
    [0.13, random.pick([dialects.postgresCsv, dialects.postgresText, { quote: '«' }])],
    [0.06, { skipFooter: 2 }],
    [0.05, { skipRow: (cells) => cells[0] === 'a' }],
  ];
  return Object.assign({}, ...choices.filter(([share]) => random.chance(share)).map(([, option]) => option));
}

export function caseOf(seed: number): Case {
  const random = new Random(seed);
  const options = optionsOf(random);
  const columns: { name: string; usual: string[]; odd: string[]; empties: number; group: string }[] = [];
  let counter = 0;

  const presenceOf = (defaults: unknown[]): Record<string, unknown> =>
    random.pick([
      {},
      {},
      { nullable: true },
      { nullable: true },
      { optional: true },
      { nullable: true, optional: true },
      { default: null, optional: random.chance(0.5) },
      { default: random.chance(0.2) ? () => counter++ : random.pick(defaults) },
    ]);
  const membersOf = (prefix: string, count: number): Record<string, any> => {
    const members = {};
    for (let index = 0; index < count; index++) {
      const key = `c${index}`;
      if (prefix.length < 5 && random.chance(0.1)) {
        const record = defineRecord(membersOf(`${prefix}${key}.`, 1 + random.below(3)));
        const presence = presenceOf([]);
        members[key] = {
          record,
          ...presence,
          ...(presence.default !== undefined && { default: random.pick([null, () => ({ c0: counter++ })]) }),
        };
        continue;
      }
      const [converter, usual, odd, defaults] = random.pick(random.chance(0.3) ? KINDS.slice(0, 3) : KINDS);
      const presence = presenceOf(defaults);
      const mayLack = Object.keys(presence).length > 0;
      members[key] = { converter, ...presence };
      if (random.chance(0.03)) options.columns = { [prefix + key]: false };
      if ((presence.optional || presence.default) && random.chance(0.15)) continue;
      columns.push({
        name: prefix + key,
        usual,
        odd,
        empties: mayLack ? random.pick([0, 0.3, 1]) : 0,
        group: prefix,
      });
    }
    return members;
  };

  const members = membersOf('', 1 + random.below(7));
  if (random.chance(0.3))
    columns.push({ name: 'unknown', usual: ['u', '1'], odd: ['1,5'], empties: 0.2, group: '' });
  if (random.chance(0.1)) members.rest = { extra: true };
  let type: any = defineRecord(members);
  if (random.chance(0.08)) {
    type = handlers.object();
    delete options.columns;
  }
  if (random.chance(0.08)) {
    const validate = (value) =>
      value.c0 === null ? { issues: [{ message: 'no', path: ['c0'] }] } : { value };
    type = withSchema(type, { '~standard': { version: 1, vendor: 'test', validate } });
  }

  const delimiter = options.delimiter ?? random.pick([',', ',', ';', '\t']);
  const quote = options.quote === undefined ? '"' : options.quote;
  const [oddness, quoting] = [random.pick([0, 0.002, 0.02, 0.2]), random.pick([0, 0, 0.05, 1])];
  const spell = (cell: string): string => {
    if (quote === null) return cell.replace(/[\n\t]/g, (found) => (found === '\n' ? '\\n' : '\\t'));
    // As a spreadsheet's export has it.
    if (options.escapeFormulas && cell.startsWith('="') && random.chance(0.3)) return cell;
    const isQuoted = /[",;\t\n]/.test(cell) || random.chance(quoting);
    return isQuoted ? quote + cell.replaceAll(quote, quote + quote) + quote : cell;
  };
  const tail = random.chance(0.08) ? delimiter : '';
  const header = columns.map(({ name }) => name).join(delimiter) + tail;
  const rowOf = (): string => {
    const lacking = random.chance(0.2) && random.pick(columns)?.group;
    const cells = columns.map(({ usual, odd, empties, group }) => {
      if ((lacking && group.startsWith(lacking)) || random.chance(empties)) return '';
      return random.pick(random.chance(oddness) ? [...odd, ...odd, '', 'NA', '?'] : usual);
    });
    const row = cells.map(spell).join(delimiter) + tail;
    if (!random.chance(oddness / 4)) return row;
    return random.pick([
      '',
      '# note',
      header,
      `${row}${delimiter}more`,
      `${row}z`,
      spell(cells[0] ?? ''),
      `a"b${row}`,
    ]);
  };
  const rows = Array.from(
    { length: random.pick([3, 40, 40, 200, 200, random.chance(0.2) ? 5000 : 90]) },
    rowOf,
  );
  if (options.header === false) options.header = true;
  return {
    type,
    text: [header, ...rows, ''].join(random.pick(['\n', '\r\n'])),
    options,
    chunkSizes: random.chance(0.5) ? [1 + random.below(900), 1 + random.below(3000)] : undefined,
    batchSize: random.pick([undefined, 7 + random.below(100), 1000]),
    reset: () => void (counter = 0),
  };
}
