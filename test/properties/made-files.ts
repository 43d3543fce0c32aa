// Files that are put together from what their author meant, so that the truth about each line is known beforehand.
import fc from 'fast-check';
import { converters, defineRecord } from 'tabulon';

export const Sale = defineRecord(
  { id: converters.int32, name: converters.string, price: { converter: converters.float64, nullable: true } },
  { name: 'Sale' },
);

export interface Line {
  kind: 'title' | 'header' | 'blank' | 'bare' | 'good' | 'bad' | 'odd' | 'repeat' | 'footer';
  text: string;
  /** What a good or an odd line means. */
  record?: { id: number; name: string; price: number | null };
  /** Whether its price can be read with one decimal sign only. */
  shows?: boolean;
}

export interface MadeFile {
  text: string;
  lines: Line[];
  delimiter: string;
  sign: string;
  locale: string;
}

/** Prices in plain digits, with the point as their sign. Many get two readings once they are spelled. */
export const digits = fc.oneof(
  fc.constantFrom(
    '1.234',
    '12.500',
    '1234',
    '25000',
    '980',
    '7.25',
    '0.125',
    '1234.5',
    '1234567',
    '-1.125',
    '',
  ),
  fc.integer({ min: -99_999, max: 99_999 }).map((number) => String(number / 1000)),
);

function spell(plain, sign, isGrouped) {
  const [whole, fraction] = plain.split('.');
  const grouped = isGrouped ? whole.replace(/\B(?=(\d{3})+$)/g, sign === '.' ? ',' : '.') : whole;
  return fraction ? grouped + sign + fraction : grouped;
}

const rows = fc.array(
  fc.record({
    kind: fc.constantFrom<Line['kind']>(...new Array(10).fill('good'), 'blank', 'bare', 'bad', 'repeat'),
    name: fc.constantFrom('Al', 'Bo Marsh', 'é', 'a, b', 'x;y', '', '7,25', 'say "hi"'),
    price: digits,
    fault: fc.constantFrom('cell', 'id', 'quote', 'long'),
  }),
  { maxLength: 12 },
);

export const madeFiles: fc.Arbitrary<MadeFile> = fc
  .record({
    delimiter: fc.constantFrom(',', ';', '\t'),
    sign: fc.constantFrom('.', ','),
    isGrouped: fc.boolean(),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    titles: fc.constantFrom('none', 'none', 'padded', 'prose', 'details', 'remarks'),
    footer: fc.constantFrom('', '', 'Total: 9', 'End of the report'),
    hasUnreadColumn: fc.boolean(),
    oddAt: fc.option(fc.nat(12), { freq: 2 }),
    rows,
  })
  .map(({ delimiter, sign, isGrouped, lineEnd, titles, footer, hasUnreadColumn, oddAt, rows }) => {
    const join = (...cells) =>
      [...cells, ...(hasUnreadColumn ? [cells[0] === 'id' ? 'note' : ''] : [])]
        .map((cell) =>
          cell.includes(delimiter) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell,
        )
        .join(delimiter);
    const header = join('id', 'name', 'price');
    const title = (text): Line => ({ kind: text ? 'title' : 'blank', text });
    const above = {
      none: [],
      padded: [join('Sales report', '', '')],
      prose: ['Sales of the year', 'All prices with tax'],
      details: [`Exported${delimiter}2024-04-01`, ''],
      remarks: ['# export', '# version 2, final'],
    }[titles]!;

    const body = rows.map(({ kind, name, price, fault }, id): Line => {
      if (kind === 'blank') return { kind, text: '' };
      if (kind === 'bare') return { kind, text: join('', '', '') };
      if (kind === 'repeat') return { kind, text: header };
      const cell = spell(price, sign, isGrouped);
      const text = join(String(id), name, cell);
      const shows = /[.,]/.test(cell) && !/^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
      if (kind === 'good')
        return { kind, text, shows, record: { id, name, price: price ? Number(price) : null } };
      const faults = {
        cell: join(String(id), name, 'n/a'),
        id: join('x', name, '5'),
        quote: `"${id}"x${delimiter}a${delimiter}5`,
        long: `${join(String(id), name, '5')}${delimiter}x`,
      };
      return { kind, text: faults[fault] };
    });
    // Between commas, nobody can tell a file of decimal commas that shows none from one of decimal points.
    if (delimiter === ',' && sign === ',')
      body.unshift({
        kind: 'good',
        text: join('90', 'a', '0,5'),
        shows: true,
        record: { id: 90, name: 'a', price: 0.5 },
      });
    // Nor is one such cell enough there to make thousands of several points.
    if (delimiter === ',' && sign === ',')
      body.unshift({
        kind: 'good',
        text: join('91', 'a', '0,25'),
        shows: true,
        record: { id: 91, name: 'a', price: 0.25 },
      });
    // An odd cell can be told from the others only where one of them shows the file's sign, and comes before it between commas.
    if (oddAt !== null && body.some(({ shows }) => shows)) {
      const odd: Line = {
        kind: 'odd',
        text: join('99', 'odd', sign === '.' ? '9,5' : '9.5'),
        record: { id: 99, name: 'odd', price: 9.5 },
      };
      body.splice(Math.max(oddAt, +(delimiter === ',' && sign === ',')), 0, odd);
    }
    const lines: Line[] = [...above.map(title), { kind: 'header', text: header }, ...body];
    if (footer && body.some(({ kind }) => kind === 'good')) lines.push({ kind: 'footer', text: footer });
    const text = lines.map((line) => line.text + lineEnd).join('');
    return { text, lines, delimiter, sign, locale: sign === '.' ? 'en-US' : 'de-DE' };
  });
