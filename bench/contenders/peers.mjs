// Each peer at its best settings: dialect and types given, the fastest decoder, and a compiled row converter.
import { StringDecoder } from 'node:string_decoder';
import { parse as csvParse } from 'csv-parse/sync';
import { stringify as csvStringify } from 'csv-stringify/sync';
import { csvFormatRows, csvParseRows } from 'd3-dsv';
import Papa from 'papaparse';
import { initParser } from 'udsv';

const CHUNK = 1 << 16;
const EXPRESSIONS = { s: '$', n: '+$', d: 'new Date($)', b: '$ === "true"' };

/** A function from a row of strings to a typed object, as a careful user would write it. */
export function rowConverter({ keys, types }) {
  const members = types.map((letter, index) => {
    const value = EXPRESSIONS[letter.toLowerCase()].replace('$', `row[${index}]`);
    return `${keys[index]}: ${letter < 'a' ? `row[${index}] === '' ? null : ` : ''}${value}`;
  });
  return new Function('row', `return { ${members.join(', ')} };`);
}

/** The other way: from an object to a row, whose values d3-dsv formats. */
const rowMaker = ({ keys }) =>
  new Function('record', `return [${keys.map((key) => `record.${key}`).join(', ')}];`);

export function udsvSchema({ keys, types, lineEnd, hasQuotes }) {
  const cols = types.map((letter, index) => ({
    name: keys[index],
    type: letter.toLowerCase().replace('b', 'b:true'),
    repl: { empty: letter < 'a' ? null : undefined },
  }));
  const quote = hasQuotes ? '"' : '';
  return { skip: 1, col: ',', row: lineEnd, encl: quote, esc: quote, trim: false, cols };
}

const udsvParser = (set) => initParser(udsvSchema(set));

/** Feeds uDSV 64 KiB at a time. The parser is made once, outside the timing. */
function udsv(set, shape, onRow) {
  const parser = udsvParser(set);
  return () => {
    const decoder = new StringDecoder();
    for (let at = 0; at < set.bytes.length; at += CHUNK)
      parser.chunk(decoder.write(set.bytes.subarray(at, at + CHUNK)), parser[shape], onRow);
    return parser.end();
  };
}

/** These three give rows of strings. `each` gets every row after the header. */
const rowReaders = {
  'd3-dsv': ({ bytes }, each) => csvParseRows(bytes.toString(), (row, index) => void (index && each(row))),
  'Papa Parse': ({ bytes, lineEnd, hasQuotes }, each) => {
    let skip = 1;
    const chunk = ({ data }) => data.forEach((row) => skip-- > 0 || row.length < 2 || each(row));
    Papa.parse(bytes.toString(), {
      delimiter: ',',
      newline: lineEnd,
      fastMode: !hasQuotes,
      chunkSize: CHUNK * 4,
      chunk,
      complete() {},
    });
  },
  'csv-parse': ({ bytes, lineEnd }, each) =>
    csvParse(bytes, { from: 2, record_delimiter: lineEnd, on_record: (row) => void each(row) }),
};

const forEachRowReader = (make) =>
  Object.fromEntries(Object.entries(rowReaders).map(([name, read]) => [name, make(read)]));

export const peers = {
  stream: {
    uDSV: (set, take) => udsv(set, 'typedObjs', take),
    'uDSV, string': (set, take) => {
      const [parser, text] = [udsvParser(set), set.bytes.toString()];
      return () => parser.typedObjs(text, take);
    },
    ...forEachRowReader((read) => (set, take) => {
      const convert = rowConverter(set);
      return () => read(set, (row) => take(convert(row)));
    }),
  },
  collect: {
    uDSV: (set) => udsv(set, 'typedObjs'),
    ...forEachRowReader((read) => (set) => {
      const convert = rowConverter(set);
      return () => {
        const records = [];
        read(set, (row) => records.push(convert(row)));
        return records;
      };
    }),
  },
  write: {
    'd3-dsv': (set) => {
      const { records, keys, openSink } = set;
      const toRow = rowMaker(set);
      return async () => {
        const sink = openSink();
        sink.write(`${keys.join(',')}\n`);
        for (let at = 0; at < records.length; at += 500) {
          const text = `${csvFormatRows(records.slice(at, at + 500).map(toRow))}\n`;
          await new Promise((resolve) => sink.write(text, resolve));
        }
        await new Promise((resolve) => sink.end(resolve));
      };
    },
  },
  stringify: {
    'd3-dsv': (set) => {
      const toRow = rowMaker(set);
      return () => `${set.keys.join(',')}\n${csvFormatRows(set.records.map(toRow))}`;
    },
    'Papa Parse':
      ({ records, keys }) =>
      () =>
        Papa.unparse(records, { columns: keys, newline: '\n' }),
    'csv-stringify':
      ({ records, keys }) =>
      () =>
        csvStringify(records, {
          header: true,
          columns: keys,
          cast: { date: (date) => date.toISOString(), boolean: String },
        }),
  },
  rows: { uDSV: (set, take) => udsv(set, 'stringArrs', take) },
  count: {
    uDSV: (set) => {
      let count;
      const run = udsv(set, 'stringArrs', () => void count++);
      return () => ((count = 0), run(), count);
    },
  },
  small: {
    'Papa Parse': (set) => {
      const convert = rowConverter(set);
      const options = { delimiter: ',', newline: set.lineEnd, skipEmptyLines: true };
      return () => Papa.parse(set.tenRows, options).data.slice(1).map(convert);
    },
  },
};
