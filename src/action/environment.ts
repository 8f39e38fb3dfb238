import type { Environment } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { OwnInputs } from './interface.ts';

/** Gives the variables that a job runs with: the step's own, with those that stand for inputs. */
export function createJobEnvironment({ signingKey, ghcrLogin, githubToken }: OwnInputs, env: Environment): Environment {
  return {
    ...createGitIdentity(env),
    ...env,
    ...(signingKey && { MENDER_SIGNING_KEY: signingKey }),
    ...(ghcrLogin && { DELTASHIP_GHCR_LOGIN: formatGhcrLogin(githubToken, env) }),
  };
}

/** Creates the variables that make the workflow's actor git's author. A runner's git has none, and a tag needs one. */
function createGitIdentity({ GITHUB_ACTOR: actor = 'github-actions' }: Environment): Environment {
  const email = `${actor}@users.noreply.github.com`;
  return { GIT_AUTHOR_NAME: actor, GIT_AUTHOR_EMAIL: email, GIT_COMMITTER_NAME: actor, GIT_COMMITTER_EMAIL: email };
}

/** Formats a Docker config for the registry of the GitHub that issued the token, so that no other host is sent it. */
function formatGhcrLogin(token: string | undefined, env: Environment): string {
  if (!token) throw new DeltashipError('USAGE', 'The input ghcr-login needs a token.', 'Set the input github-token.');
  const server = URL.parse(env.GITHUB_SERVER_URL ?? '')?.host ?? 'github.com';
  const registry = server === 'github.com' ? 'ghcr.io' : `containers.${server}`;
  return JSON.stringify({ auths: { [registry]: { username: 'token', password: token } } });
}
