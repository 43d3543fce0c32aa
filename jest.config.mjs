import { installTools } from './scripts/install-tools.mjs';

// For `npx jest`, which no script of npm precedes.
installTools();

export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These have commands of their own, as they build whole programs, or need the corpus, a browser, the registry or servers.
  testPathIgnorePatterns: [
    '/node_modules/',
    '/\\.tmp/',
    '/test/(docs/code|examples/|compatibility/)',
    '/test/(corpus|install|browser|services)/',
  ],
  testTimeout: 120_000,
  testEnvironment: '<rootDir>/test/support/environment.mjs',
  // By default jest leaves one core idle, which on two is half.
  maxWorkers: '100%',
  transform: { '^.+\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  moduleNameMapper: {
    '^ts-morph$': '<rootDir>/test/support/ts-morph.cjs',
    '^@tabulon/decorators$': '<rootDir>/packages/decorators/src/index.ts',
    '^@tabulon/codegen$': '<rootDir>/packages/codegen/src/index.ts',
    '^tabulon$': '<rootDir>/packages/core/src/index.ts',
    '^tabulon/generated$': '<rootDir>/packages/core/src/generated.ts',
    '^tabulon/node$': '<rootDir>/packages/core/src/node/index.ts',
    '^tabulon/(\\w+)$': '<rootDir>/packages/core/src/addons/$1/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
};
