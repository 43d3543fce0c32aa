import { createRequire } from 'node:module';
import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

/** No test may replace one of these. `Date` and `WebAssembly` are left out for those that do. */
const BUILT_INS =
  `Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean DataView Error Float32Array Float64Array
  Function Int8Array Int16Array Int32Array JSON Map Math Number Object Promise RangeError Reflect RegExp Set String Symbol
  TypeError Uint8Array Uint16Array Uint32Array WeakMap WeakSet isFinite isNaN parseFloat parseInt`.split(
    /\s+/,
  );

/**
 * In jest's sandbox every use of a global calls into Node, and V8 cannot optimise across it. Constants of the same
 * names, in the scope that all scripts share, are found first and cost nothing.
 */
export default class Environment extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.requireInWorker = createRequire(import.meta.url);
    runInContext(`const { ${BUILT_INS.join(', ')} } = globalThis;`, this.getVmContext());
    // Node's default. At jest's 100, taking stacks is most of the time of a test that reads many bad rows.
    runInContext('Error.stackTraceLimit = 10;', this.getVmContext());
  }
}
