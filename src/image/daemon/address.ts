import { posix } from 'node:path';
import type { Environment } from '../../core/context.ts';

/** An address at which a Docker engine may listen. */
export interface DaemonAddress {
  url: URL;
  /** A Unix socket or a named pipe. Absent for TCP. */
  socketPath?: string;
}

const PIPES = ['docker_engine', 'dockerDesktopLinuxEngine'];
const HOME_SOCKETS = [
  '.docker/run/docker.sock',
  '.docker/desktop/docker.sock',
  '.colima/default/docker.sock',
  '.config/colima/default/docker.sock',
  '.orbstack/run/docker.sock',
  '.rd/docker.sock',
];

/**
 * Lists the addresses where an engine may listen, in the order to try. The list is empty if DOCKER_HOST is of a kind
 * that is not supported.
 */
export function listDaemonAddresses(env: Environment, system: NodeJS.Platform): DaemonAddress[] {
  const host = env.DOCKER_HOST?.trim();
  if (host) return parseHost(host, env);
  if (system === 'win32') return PIPES.map((name) => socketAddress(`\\\\.\\pipe\\${name}`));
  const { XDG_RUNTIME_DIR: runtime, HOME: home } = env;
  const rootless = runtime ? [posix.join(runtime, 'docker.sock')] : [];
  const desktop = home ? HOME_SOCKETS.map((path) => posix.join(home, path)) : [];
  return ['/var/run/docker.sock', ...rootless, ...desktop].map(socketAddress);
}

/** Lists the addresses where Podman may offer Docker's API: the one that CONTAINER_HOST names, or else the usual ones. */
export function listPodmanAddresses(env: Environment, system: NodeJS.Platform, isRoot: boolean): DaemonAddress[] {
  const host = env.CONTAINER_HOST?.trim();
  if (host) return parseHost(host, {});
  if (system === 'win32') return [socketAddress('\\\\.\\pipe\\podman-machine-default')];
  const { XDG_RUNTIME_DIR: runtime, HOME: home, TMPDIR: temporary } = env;
  const paths = [
    isRoot && '/run/podman/podman.sock',
    runtime && posix.join(runtime, 'podman/podman.sock'),
    // Only on macOS is the temporary folder the user's own.
    system === 'darwin' && temporary && posix.join(temporary, 'podman/podman-machine-default-api.sock'),
    home && posix.join(home, '.local/share/containers/podman/machine/podman.sock'),
  ];
  return paths.flatMap((path) => (path ? [socketAddress(path)] : []));
}

function parseHost(host: string, env: Environment): DaemonAddress[] {
  const [, scheme = 'tcp', rest = ''] = /^(?:(\w+):\/\/)?(.*)$/s.exec(host) ?? [];
  if (scheme === 'unix' && rest) return [socketAddress(rest)];
  if (scheme === 'npipe' && rest) return [socketAddress(rest.replaceAll('/', '\\'))];
  if (scheme !== 'tcp' || env.DOCKER_TLS_VERIFY || env.DOCKER_TLS || !URL.canParse(`http://${rest}`)) return [];
  const url = new URL(`http://${rest}`);
  if (!/:\d+(\/|$)/.test(rest)) url.port = '2375';
  return [{ url: new URL(url.origin) }];
}

function socketAddress(socketPath: string): DaemonAddress {
  return { url: new URL('http://localhost'), socketPath };
}
