// Loads files into SQLite through TypeORM. Run `npm start` in examples/database.
import { importRecords } from 'tabulon/import';
import { file } from 'tabulon/node';
import { typeormTarget } from 'tabulon/typeorm';
import { DataSource } from 'typeorm';
import { Product } from './generated/tabulon/index.js';

async function main(): Promise<void> {
  const database = await new DataSource({
    type: 'sqljs',
    entities: [Product],
    synchronize: true,
  }).initialize();
  const showTable = async (): Promise<void> =>
    console.log(`The table has ${await database.manager.count(Product)} products.`);

  await importRecords(Product, file('products.csv'), typeormTarget(database, Product));
  await showTable();

  // The delivery has a bad row. The rows before it have been inserted by then, and are taken back.
  const target = typeormTarget<Product>(database, Product, { skipExisting: true });
  try {
    await importRecords(Product, file('delivery.csv'), target, { batchSize: 2 });
  } catch (error) {
    console.log(`Rolled back: ${(error as Error).message}`);
  }
  await showTable();

  const { written, skipped, rejected } = await importRecords(Product, file('delivery.csv'), target, {
    onError: ({ line }) => console.log(`Passing over line ${line}.`),
  });
  console.log(`${written} written, ${skipped} known already, ${rejected} rejected.`);
  await showTable();
  await database.destroy();
}

void main();
