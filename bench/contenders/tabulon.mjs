// Tabulon at its default options, unless a contender's name says otherwise.
import {
  converters,
  defineRecord,
  handlers,
  parse,
  readRecords,
  stringify,
  TabularReader,
  writeRecords,
} from 'tabulon';
import { file } from 'tabulon/node';

const CONVERTERS = { s: converters.string, n: converters.float64, d: converters.date, b: converters.boolean };

const streaming = (type, source, take, options) => () => {
  for (const record of readRecords(type, source, options)) take(record);
};

function interpreted({ bytes, keys, types }) {
  const [names] = parse(handlers.array(), bytes, { take: 1 });
  const member = (letter, index) => ({
    converter: CONVERTERS[letter.toLowerCase()],
    name: names[index],
    nullable: letter < 'a',
  });
  return defineRecord(Object.fromEntries(types.map((letter, index) => [keys[index], member(letter, index)])));
}

export const tabulon = {
  stream: {
    Tabulon: ({ type, bytes }, take) => streaming(type, bytes, take),
    'Tabulon, file':
      ({ type, path }, take) =>
      async () => {
        for await (const batch of readRecords(type, file(path)).batches())
          for (const record of batch) take(record);
      },
    'Tabulon, string': ({ type, bytes }, take) => streaming(type, bytes.toString(), take),
    'Tabulon, await':
      ({ type, bytes }, take) =>
      async () => {
        for await (const record of readRecords(type, bytes)) take(record);
      },
    'Tabulon, scalar': ({ type, bytes }, take) => streaming(type, bytes, take, { scanner: 'scalar' }),
    'Tabulon, interpreted': (set, take) => streaming(interpreted(set), set.bytes, take),
  },
  collect: {
    Tabulon:
      ({ type, bytes }) =>
      () =>
        parse(type, bytes),
  },
  stringify: {
    Tabulon:
      ({ type, records }) =>
      () =>
        stringify(type, records),
  },
  write: {
    Tabulon:
      ({ type, records, openSink }) =>
      () =>
        writeRecords(type, openSink(), records),
  },
  rows: { Tabulon: ({ bytes }, take) => streaming(handlers.array(), bytes, take, { skip: 1 }) },
  count: {
    Tabulon:
      ({ bytes }) =>
      () => {
        let count = -1;
        for (const reader = new TabularReader(bytes); reader.nextRecord();) count++;
        return count;
      },
  },
  small: {
    Tabulon:
      ({ type, tenRows }) =>
      () =>
        parse(type, tenRows),
  },
};
