import { handlers, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { Order, Text } from './generated/tabulon/index.js';
import { awkward, formats, orders, texts } from './samples.js';

for (const [name, options] of Object.entries(formats)) {
  await writeRecords(Order, file(`files/orders-${name}`), orders, options);
  await writeRecords(Text, file(`files/texts-${name}`), texts, options);
  const rows = awkward.map((text) => [text, '', text]);
  await writeRecords(handlers.array(), file(`files/rows-${name}`), rows, options);
}
await writeRecords(Order, file('files/appended.csv.gz'), orders.slice(0, 1));
await writeRecords(Order, file('files/appended.csv.gz', { append: true }), orders.slice(1));
