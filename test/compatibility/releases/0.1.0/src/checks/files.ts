import { deepStrictEqual as same } from 'node:assert';
import { copyFileSync } from 'node:fs';
import { handlers, parse, readRecords, stringify, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { Table } from 'tabulon/table';
import { check, scratch } from '../check.js';
import { Order, Text } from '../generated/tabulon/index.js';
import { awkward, formats, orders, texts } from '../samples.js';

for (const [name, format] of Object.entries(formats)) {
  for (const scanner of ['simd', 'scalar'] as const) {
    await check(`reads ${name} with the ${scanner} scanner`, async () => {
      const options = { ...format, scanner };
      same(parse(Order, file(`files/orders-${name}`), options), orders);
      same(await readRecords(Text, file(`files/texts-${name}`), options).toArray(), texts);
      same(
        parse(handlers.array(), file(`files/rows-${name}`), options),
        awkward.map((text) => [text, '', text]),
      );
    });
  }

  await check(`loads ${name} into a table`, () => {
    same(Table.parse(file(`files/orders-${name}`), format).getRecords(Order), orders);
  });

  await check(`appends to ${name}`, async () => {
    copyFileSync(`files/orders-${name}`, scratch(name));
    await writeRecords(Order, file(scratch(name), { append: true }), orders, format);
    same(parse(Order, file(scratch(name)), format), [...orders, ...orders]);
  });

  if (format.encoding) continue;
  await check(`writes and reads back with the options of ${name}`, () => {
    same(parse(Order, stringify(Order, orders, format), format), orders);
    same(parse(Text, stringify(Text, texts, format), format), texts);
  });
}

await check('reads gzip that was appended to', () => {
  same(parse(Order, file('files/appended.csv.gz')), orders);
});

await check('reads tabs, a mark and UTF-16 with no options', () => {
  for (const name of ['rfc4180.csv', 'tsv.tsv', 'utf-16.tsv'])
    same(parse(Order, file(`files/orders-${name}`)), orders);
});
