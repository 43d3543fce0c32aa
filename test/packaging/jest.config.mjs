// Runs the tests of the runtime against the built packages, whose names are shortened, in place of the source.
import config from '../../jest.config.mjs';

export default {
  ...config,
  rootDir: '../..',
  // These run the built packages anyway.
  testPathIgnorePatterns: [
    ...config.testPathIgnorePatterns,
    '/test/(cli|codegen|compatibility|decorators|docs|examples|packaging)/',
  ],
  moduleNameMapper: Object.fromEntries(
    Object.entries(config.moduleNameMapper).filter(([name]) => !name.includes('tabulon')),
  ),
};
