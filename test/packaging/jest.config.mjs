// Runs the tests of the runtime against the built packages, whose names are shortened, in place of the source.
import config from '../../jest.config.mjs';

export default {
  ...config,
  rootDir: '../..',
  roots: [
    'columns',
    'converters',
    'fields',
    'http',
    'model',
    'node',
    'properties',
    'reading',
    'streams',
    'toolkit',
    'writing',
  ].map((folder) => `<rootDir>/test/${folder}`),
  moduleNameMapper: Object.fromEntries(
    Object.entries(config.moduleNameMapper).filter(([name]) => !name.includes('tabulon')),
  ),
};
