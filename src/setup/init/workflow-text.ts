import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Context } from '../../core/context.ts';
import { DeltashipError, hasCode } from '../../core/errors.ts';
import { isCheckout } from '../../git/folders.ts';
import { firstLine } from '../../git/repository.ts';
import { runGit } from '../../git/run.ts';

/** What a release workflow must know beside deltaship.yaml. */
export interface WorkflowSettings {
  /** Such as `OWNER/deltaship@v0`. */
  action: string;
  tagPrefix: string;
  /** The path of deltaship.yaml from the repository's root, unless it is there. */
  config: string | undefined;
  /** Whether images are built for another processor than the runner's. */
  needsEmulator: boolean;
}

/** Stands for the account that hosts deltaship, where that is not known. */
export const UNKNOWN_OWNER = 'OWNER';

/** Final versions and timestamps, as GitHub's filters write them. A pre-release ships only if someone adds it. */
const RELEASE_TAGS = ['v?[0-9]+.[0-9]+.[0-9]+', '20[0-9][0-9].[0-9][0-9].[0-9][0-9]-[0-9][0-9]*'];

/** Writes a workflow that ships each release tag by the settings in deltaship.yaml. */
export function formatWorkflow({ action, tagPrefix, config, needsEmulator }: WorkflowSettings): string {
  const prefix = tagPrefix.replace(/[*?+[\]!\\]/g, '\\$&');
  const lines = [
    '# Ships each release tag. The settings are in deltaship.yaml, so that a terminal and this workflow agree.',
    'name: Release',
    '',
    'on:',
    '  push:',
    '    tags:',
    ...RELEASE_TAGS.map((pattern) => `      - ${JSON.stringify(prefix + pattern)}`),
    '',
    'permissions:',
    '  contents: read',
    '',
    'jobs:',
    '  ship:',
    '    runs-on: ubuntu-latest',
    '    steps:',
    '      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1',
    '        with:',
    '          fetch-depth: 0',
    '          persist-credentials: false',
    needsEmulator && "      - name: Let builds run the devices' programs",
    needsEmulator && '        run: sudo apt-get update -q && sudo apt-get install -qy qemu-user-static',
    `      - uses: ${action}`,
    '        with:',
    config && `          config: ${JSON.stringify(config)}`,
    '          mender-pat: ${{ secrets.MENDER_PAT }}',
    '          signing-key: ${{ secrets.MENDER_SIGNING_KEY }}',
  ];
  return `${lines.filter((line) => typeof line === 'string').join('\n')}\n`;
}

/** Names the action: as given, or else after the repository that this copy of deltaship came from. */
export async function nameAction(given: string | undefined, context: Context): Promise<string> {
  if (given !== undefined && !/^[\w.-]+\/[\w./-]+@[\w./-]+$/.test(given))
    throw new DeltashipError(
      'USAGE',
      `--action cannot be ${JSON.stringify(given)}.`,
      'Write it as OWNER/REPOSITORY@REF.',
    );
  if (given) return given;
  const require = createRequire(import.meta.url);
  const { version, repository }: { version: string; repository?: { url: string } } = require('deltaship/package.json');
  const url = repository?.url ?? (await readOrigin(dirname(require.resolve('deltaship/package.json')), context));
  const [, name = `${UNKNOWN_OWNER}/deltaship`] = /github\.com[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/.exec(url) ?? [];
  return `${name}@v${version.split('.')[0]}`;
}

async function readOrigin(folder: string, context: Context): Promise<string> {
  if (!isCheckout(folder)) return '';
  try {
    return firstLine(await runGit(folder, ['config', '--default', 'none', '--get', 'remote.origin.url'], context));
  } catch (error) {
    if (hasCode(error, 'GIT_FAILED', 'PROGRAM_MISSING')) return '';
    throw error;
  }
}
