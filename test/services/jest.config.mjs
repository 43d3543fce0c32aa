import base from '../../jest.config.mjs';

export default {
  ...base,
  rootDir: '../..',
  roots: ['<rootDir>/test/services'],
  testPathIgnorePatterns: ['/node_modules/'],
  // The runtime's optional peers are installed here, where its sources would not look.
  modulePaths: ['<rootDir>/test/services/node_modules'],
};
