/** The tests in these folders need no Postgres, Temporal, browser or build. */
const UNIT = 'test/(core|sandbox|connectors/files)/';

const shared = {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  // The source imports `x.ts` as `x.js`.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  modulePathIgnorePatterns: ['<rootDir>/(dist|\\.releases|\\.syncline)/'],
  coveragePathIgnorePatterns: ['/node_modules/', '<rootDir>/(test|dist|\\.releases)/'],
  testEnvironment: '<rootDir>/test/support/environment.js',
};

export default {
  projects: [
    { ...shared, displayName: 'unit', testPathIgnorePatterns: [`<rootDir>/(?!${UNIT})`] },
    {
      ...shared,
      displayName: 'stack',
      testPathIgnorePatterns: [`<rootDir>/${UNIT}`],
      globalSetup: '<rootDir>/test/support/global-setup.js',
      globalTeardown: '<rootDir>/test/support/global-teardown.js',
    },
  ],
  // Counters in the code would break the functions that are sent to the browser.
  coverageProvider: 'v8',
  testTimeout: 120_000,
  // Most files spend much of their time waiting for servers.
  maxWorkers: 4,
  // Each file loads the product anew, and Node does not always free the old copy.
  workerIdleMemoryLimit: '1GB',
};
