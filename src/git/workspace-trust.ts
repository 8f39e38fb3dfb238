import { realpath } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import type { Environment } from '../core/context.ts';

/**
 * Creates the variables that let git read a repository at or above `folder` in a CI job's own workspace. In a container,
 * that belongs to the runner's user and not to the job's. A repository anywhere else stays refused.
 */
export async function createWorkspaceTrust(folder: string, env: Environment): Promise<Environment> {
  const named = env.GITHUB_WORKSPACE || env.CI_PROJECT_DIR;
  const workspace = named && (await realpath(named).catch(() => undefined));
  const trusted: Environment = {};
  if (!workspace) return trusted;
  let count = Number(env.GIT_CONFIG_COUNT) || 0;
  for (let above = folder; `${above}${sep}`.startsWith(`${workspace}${sep}`); above = dirname(above)) {
    Object.assign(trusted, {
      [`GIT_CONFIG_KEY_${count}`]: 'safe.directory',
      [`GIT_CONFIG_VALUE_${count}`]: above,
      GIT_CONFIG_COUNT: String(++count),
    });
    if (above === workspace) break;
  }
  return trusted;
}
