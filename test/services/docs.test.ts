import { join } from 'node:path';
import { testCodeOf } from '../docs/page-code.js';
import { DATABASES_PAGE } from '../docs/pages.js';
import { postgresDatabase } from './servers.js';

testCodeOf(DATABASES_PAGE, join(__dirname, 'node_modules'), async () => ({
  DATABASE_URL: await postgresDatabase(),
}));
