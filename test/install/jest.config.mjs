import base from '../../jest.config.mjs';

export default {
  ...base,
  rootDir: '../..',
  roots: ['<rootDir>/test/install'],
  testPathIgnorePatterns: ['/node_modules/', '/fixtures/'],
  globalSetup: '<rootDir>/test/install/set-up.mjs',
  globalTeardown: '<rootDir>/test/install/tear-down.mjs',
  maxWorkers: 2,
  testTimeout: 600_000,
};
