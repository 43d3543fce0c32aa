import { createConnection } from 'mysql2/promise';
import { Pool } from 'pg';
import { mariadbDatabase, postgresDatabase } from './servers.js';

test('PostgreSQL listens on the loopback alone, and stores UTF-8', async () => {
  const pool = new Pool({ connectionString: await postgresDatabase() });
  const { rows } = await pool
    .query(`SELECT current_setting('listen_addresses') AS host, current_setting('server_encoding') AS text`)
    .finally(() => pool.end());
  expect(rows).toEqual([{ host: '127.0.0.1', text: 'UTF8' }]);
});

test('MariaDB listens on the loopback alone, and stores UTF-8', async () => {
  const connection = await createConnection(await mariadbDatabase());
  const [rows] = await connection
    .query('SELECT @@bind_address AS host, @@character_set_database AS text')
    .finally(() => connection.end());
  expect(rows).toEqual([{ host: '127.0.0.1', text: 'utf8mb4' }]);
});
