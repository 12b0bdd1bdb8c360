export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  testTimeout: 120_000,
  // Each file runs servers of its own, and spends much of its time waiting for them.
  maxWorkers: 4,
  // A worker holds up to a gigabyte, and on a busy machine needs longer than the default half second to free it.
  workerGracefulExitTimeout: 20_000,
  workerIdleMemoryLimit: '1GB',
};
