// Runs the tests of the runtime against the built packages, whose names are shortened, in place of the source.
import config from '../../jest.config.mjs';

export default {
  ...config,
  rootDir: '../..',
  testPathIgnorePatterns: [
    ...config.testPathIgnorePatterns,
    // These run the built packages anyway.
    '/test/(cli|codegen|compatibility|decorators|docs|examples|packaging)/',
    // These spy on modules of the source.
    '/test/(columns/equivalence|fuzz/mutation|properties/writing)',
  ],
  moduleNameMapper: Object.fromEntries(
    Object.entries(config.moduleNameMapper).filter(([name]) => !name.includes('tabulon')),
  ),
};
