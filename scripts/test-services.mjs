// Installs the drivers, and runs the tests of test/services against servers of their own. Arguments go to jest.
// With --install it only installs.
import { installDrivers } from './services/drivers.mjs';
import { runWithServices } from './services/index.mjs';

installDrivers();
if (process.argv.includes('--install')) process.exit();

const jest = ['node_modules/jest/bin/jest.js', '--runInBand', '--config', 'test/services/jest.config.mjs'];
process.exitCode = await runWithServices([...jest, ...process.argv.slice(2)]);
