import { Pool } from 'pg';
import { postgresDatabase } from './servers.js';

/** A pool whose sessions have an unusual zone and date style. After each test, every client must be back and idle. */
export const pool = new Pool({ options: '-c TimeZone=Asia/Kathmandu -c DateStyle=ISO,DMY' });

beforeAll(async () => {
  pool.options.connectionString = await postgresDatabase();
});
beforeEach(() => pool.query('DROP SCHEMA public CASCADE; CREATE SCHEMA public'));
afterEach(async () => {
  expect(pool.idleCount).toBe(pool.totalCount);
  const open = `SELECT query FROM pg_stat_activity WHERE datname = current_database() AND state LIKE 'idle in%'`;
  expect(await rowsOf(open)).toEqual([]);
});
afterAll(() => pool.end());

export async function rowsOf(text: string): Promise<any[][]> {
  return (await pool.query({ text, rowMode: 'array' })).rows;
}
