// Installs the drivers, and runs the tests of test/services against servers of their own. Arguments go to jest.
import { installFolder } from './install-folder.mjs';
import { runWithServices } from './services/index.mjs';

// better-sqlite3 is compiled here, so that only the registry is needed; without optimising, which takes minutes.
installFolder('test/services', { npm_config_build_from_source: 'true', CFLAGS: '-O0', CXXFLAGS: '-O0' });

const jest = ['node_modules/jest/bin/jest.js', '--runInBand', '--config', 'test/services/jest.config.mjs'];
process.exitCode = await runWithServices([...jest, ...process.argv.slice(2)]);
