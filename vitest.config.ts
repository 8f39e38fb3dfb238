import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;

function project(name: string, include: string, timeout: number, exclude: string[] = []) {
  const setupFiles = ['test/support/isolate.ts'];
  // GitHub's parser imports JSON in a way that Node refuses.
  const server = { deps: { inline: [/@actions\/(workflow-parser|expressions)/] } };
  return {
    logLevel: 'error' as const,
    test: { name, server, include: [include], exclude, setupFiles, testTimeout: timeout, hookTimeout: timeout },
  };
}

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: 'test/support/fresh-bundle.ts',
    projects: [
      project('unit', 'test/**/*.test.ts', 2 * MINUTE, ['test/**/*.{real,long}.test.ts']),
      project('real', 'test/**/*.real.test.ts', 10 * MINUTE),
      project('long', 'test/**/*.long.test.ts', 60 * MINUTE),
    ],
  },
});
