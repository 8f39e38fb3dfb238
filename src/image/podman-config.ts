import { join } from 'node:path';
import type { Environment } from '../core/context.ts';

/** Gives the user's folder for the settings of programs, where Podman and rootless Docker keep theirs. */
export function findConfigHome(env: Environment): string | undefined {
  const home = process.platform === 'win32' ? env.USERPROFILE : env.HOME;
  return env.XDG_CONFIG_HOME || (home ? join(home, '.config') : undefined);
}

/** Lists the files in which `podman login`, `buildah login` and `skopeo login` may have saved logins, in their order. */
export function listPodmanAuthFiles(env: Environment): string[] {
  const { REGISTRY_AUTH_FILE: chosen, XDG_RUNTIME_DIR: runtime } = env;
  const withoutSession = process.platform === 'linux' && `/run/containers/${process.getuid?.()}/auth.json`;
  const configHome = findConfigHome(env);
  return [
    chosen || (runtime ? join(runtime, 'containers/auth.json') : withoutSession),
    configHome && join(configHome, 'containers/auth.json'),
  ].filter((path): path is string => !!path);
}
