import { join } from 'node:path';
import { testCodeOf } from '../docs/page-code.js';
import { DATABASE_PAGES } from '../docs/pages.js';
import { postgresDatabase } from './servers.js';

describe.each(DATABASE_PAGES)('%s', (page) => {
  testCodeOf(page, join(__dirname, 'node_modules'), async () => ({
    DATABASE_URL: await postgresDatabase(),
  }));
});
