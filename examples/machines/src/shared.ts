// What the submitter and the workers have in common.
import { Pool } from 'pg';
import { converters, defineRecord } from 'tabulon';

export const Order = defineRecord({
  id: converters.int32,
  customer: converters.string,
  cents: converters.int32,
});

const { TABULON_REDIS_URL, TABULON_POSTGRES_URL } = process.env;
if (!TABULON_REDIS_URL || !TABULON_POSTGRES_URL)
  throw new Error('Run `npm start`, which starts the servers.');

const { hostname, port, password } = new URL(TABULON_REDIS_URL);
export const connection = { host: hostname, port: Number(port), password };

export const pool = new Pool({ connectionString: TABULON_POSTGRES_URL });
// Without a listener, an idle connection that breaks would end the process.
pool.on('error', ({ message }) => console.error(message));
