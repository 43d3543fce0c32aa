import { randomUUID } from 'node:crypto';
import { createConnection } from 'mysql2/promise';
import { Client } from 'pg';

function urlOf(variable: string): string {
  const url = process.env[variable];
  if (!url) throw new Error('These tests need servers. Run: npm run test:services -- [name of a test file]');
  return url;
}

const newName = (): string => `test_${randomUUID().replaceAll('-', '')}`;

/** Makes an empty PostgreSQL database, and gives its URL. It goes with the server. */
export async function postgresDatabase(): Promise<string> {
  const url = urlOf('TABULON_POSTGRES_URL');
  const name = newName();
  const client = new Client(url);
  await client.connect();
  await client.query(`CREATE DATABASE ${name}`).finally(() => client.end());
  return new URL(name, url).href;
}

/** Makes an empty MariaDB database, and gives its URL. It goes with the server. */
export async function mariadbDatabase(): Promise<string> {
  const url = urlOf('TABULON_MARIADB_URL');
  const name = newName();
  const connection = await createConnection(url);
  await connection.query(`CREATE DATABASE ${name}`).finally(() => connection.end());
  return new URL(name, url).href;
}

/** BullMQ's `connection` to the Redis server. Tests keep apart by the names of their queues. */
export function redisConnection(): { host: string; port: number; password: string } {
  const { hostname, port, password } = new URL(urlOf('TABULON_REDIS_URL'));
  return { host: hostname, port: Number(port), password };
}
