import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;

function project(name: string, include: string, timeout: number, settings = {}) {
  const setupFiles = ['test/support/isolate.ts'];
  // GitHub's parser imports JSON in a way that Node refuses.
  const server = { deps: { inline: [/@actions\/(workflow-parser|expressions)/] } };
  return {
    logLevel: 'error' as const,
    test: { name, server, include: [include], setupFiles, testTimeout: timeout, hookTimeout: timeout, ...settings },
  };
}

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: 'test/support/fresh-bundle.ts',
    projects: [
      project('unit', 'test/**/*.test.ts', 2 * MINUTE, {
        exclude: ['test/**/*.{real,long,server,client,act,conformance}.test.ts'],
      }),
      // The seeds are handed over here, because isolate.ts removes all variables that start with COMPOSE_.
      project('real', 'test/**/*.real.test.ts', 10 * MINUTE, {
        provide: { composeSeeds: process.env.COMPOSE_SEEDS, suites: ['trixie'] },
      }),
      project('long', 'test/**/*.long.test.ts', 60 * MINUTE),
      // Compose 1 is slow, so CI runs only some of the device tests on it, and these are long tests.
      project(
        'compose-1',
        'test/device/{files,install,rollback,services,settings,versions,volumes}.real.test.ts',
        10 * MINUTE,
        {
          provide: { suites: ['bookworm'] },
        },
      ),
      project('act', 'test/**/*.act.test.ts', 5 * MINUTE),
      project('client', 'test/**/*.client.test.ts', 10 * MINUTE),
      project('conformance', 'test/**/*.conformance.test.ts', 2 * MINUTE),
      // The variable is handed over here, because isolate.ts removes all that start with MENDER_.
      project('server', 'test/**/*.server.test.ts', 5 * MINUTE, {
        provide: { menderServerDir: process.env.MENDER_SERVER_DIR },
      }),
    ],
  },
});
