import { join } from 'node:path';
import { execFileSync } from 'node:child_process';

// JavaScriptCore, the engine of Safari and Bun, gives each new error these as hidden properties of its own. The install
// tests run on Bun itself.
const SCRIPT = `
  globalThis.Error = class extends Error {
    constructor(...args) {
      super(...args);
      for (const [key, value] of Object.entries({ line: 77, column: 88, sourceURL: 'app.js' }))
        Object.defineProperty(this, key, { value, writable: true, configurable: true });
    }
  };
  const { converters, defineRecord, stringify, tryParse } = require('tabulon');
  const Row = defineRecord({ small: converters.int8, list: converters.list(converters.int8), day: converters.date });
  const errors = tryParse(Row, 'small,list,day\\n300,1;300,01/02/2024\\n').errors;
  try {
    stringify(Row, [{ small: 1, list: [1], day: 'soon' }]);
  } catch (error) {
    errors.push(error);
  }
  try {
    tryParse(Row, '', { delimiter: '' });
  } catch (error) {
    errors.push(error);
  }
  console.log(JSON.stringify(errors.map((error) => [error.code, error.line, error.column, { ...error }.line])));
`;

test("an error has the input's position or none, where the engine gives it the script's", () => {
  const output = execFileSync(process.execPath, ['-e', SCRIPT], { cwd: join(__dirname, '../..') });
  expect(JSON.parse(String(output))).toEqual([
    ['OUT_OF_RANGE', 2, 1, 2],
    ['OUT_OF_RANGE', 2, 2, 2],
    ['AMBIGUOUS_VALUE', 2, 3, 2],
    ['UNWRITABLE_VALUE', null, 3, null],
    ['INVALID_OPTION', null, null, null],
  ]);
});
