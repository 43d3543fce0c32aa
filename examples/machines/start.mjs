// Starts Redis and PostgreSQL on free ports of this machine, runs src/main.ts, and removes them again.
import { join } from 'node:path';
import { installFolder } from '../../scripts/install-folder.mjs';
import { runWithServices } from '../../scripts/services/index.mjs';

const here = import.meta.dirname;
installFolder(here);
// Here Tabulon is a link into the repository, from where it would not find this folder's packages.
process.env.NODE_PATH = join(here, 'node_modules');
process.exitCode = await runWithServices(
  ['--import', 'tsx', join(here, 'src/main.ts')],
  ['redis', 'postgres'],
);
