import { join } from 'node:path';
import { installFolder } from '../install-folder.mjs';

const folder = join(import.meta.dirname, '../../test/services');

/** The folder that holds the database drivers. */
export const DRIVERS = join(folder, 'node_modules');

/** better-sqlite3 is compiled here, so that only the registry is needed; without optimising, which takes minutes. */
export function installDrivers() {
  installFolder(folder, { npm_config_build_from_source: 'true', CFLAGS: '-O0', CXXFLAGS: '-O0' });
}
