import { join } from 'node:path';
import { testCodeOf } from '../docs/page-code.js';
import { SERVER_SECTIONS } from '../docs/pages.js';
import { postgresDatabase } from './servers.js';

describe.each(Object.keys(SERVER_SECTIONS))('%s', (page) => {
  testCodeOf(page, join(__dirname, 'node_modules'), async () => ({
    DATABASE_URL: await postgresDatabase(),
    REDIS_URL: process.env.TABULON_REDIS_URL,
  }));
});
