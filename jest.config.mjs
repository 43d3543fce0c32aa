export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testTimeout: 120_000,
  transform: { '^.+\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  moduleNameMapper: {
    '^@tabulon/decorators$': '<rootDir>/packages/decorators/src/index.ts',
    '^@tabulon/codegen$': '<rootDir>/packages/codegen/src/index.ts',
    '^tabulon$': '<rootDir>/packages/core/src/index.ts',
    '^tabulon/generated$': '<rootDir>/packages/core/src/generated.ts',
    '^tabulon/(\\w+)$': '<rootDir>/packages/core/src/$1/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
};
