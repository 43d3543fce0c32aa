import * as typeorm1 from 'typeorm';
import * as typeorm03 from 'typeorm-0.3';
import { mariadbDatabase, postgresDatabase } from './servers.js';

const VERSIONS = { '0.3': typeorm03 as unknown as typeof typeorm1, '1': typeorm1 };

const CONNECTIONS = {
  sqljs: async () => ({}),
  'better-sqlite3': async () => ({ database: ':memory:' }),
  postgres: async () => ({ url: await postgresDatabase() }),
  mariadb: async () => ({ url: await mariadbDatabase() }),
};

type Kind = keyof typeof CONNECTIONS;

export const SQLITE: Kind[] = ['sqljs', 'better-sqlite3'];

const opened: typeorm1.DataSource[] = [];
afterEach(() => Promise.all(opened.splice(0).map((database) => database.destroy())));

export const ITEM = {
  id: { type: 'integer', primary: true },
  name: { type: 'varchar', length: 10, nullable: true },
};

/** Each version of TypeORM on each kind of database. `open` makes a new database with the one entity `item`. */
export function setups(kinds = Object.keys(CONNECTIONS) as Kind[]) {
  return Object.entries(VERSIONS).flatMap(([version, { DataSource, EntitySchema }]) =>
    kinds.map((type) => ({
      version,
      type,
      async open(columns: object = ITEM, schema: object = {}) {
        const entities = [new EntitySchema({ name: 'item', columns, ...schema } as any)];
        const options = { type, ...(await CONNECTIONS[type]()), entities, synchronize: true };
        const database = await new DataSource(options as any).initialize();
        opened.push(database);
        return database;
      },
    })),
  );
}

export async function idsIn(database: typeorm1.DataSource): Promise<number[]> {
  return (await database.query('SELECT id FROM item ORDER BY id')).map(({ id }) => id);
}
