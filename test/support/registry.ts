import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './programs.ts';
import { scratchFolder } from './scratch.ts';

export function skopeo(...args) {
  return run('skopeo', ['--insecure-policy', ...args]);
}

/**
 * Starts Debian's docker-registry on a free loopback port. `auth` is `{ username, password }`, for basic auth, and `tls`
 * is that section of its configuration.
 */
export async function startRegistry({ auth, tls } = {}) {
  const folder = scratchFolder();
  const config = {
    version: '0.1',
    log: { level: 'info', accesslog: { disabled: true } },
    storage: { filesystem: { rootdirectory: join(folder, 'storage') }, delete: { enabled: true } },
    http: { addr: '127.0.0.1:0', tls },
  };
  if (auth) {
    const path = join(folder, 'htpasswd');
    await run('htpasswd', ['-Bic', path, auth.username], { input: auth.password });
    config.auth = { htpasswd: { realm: 'test', path } };
  }
  writeFileSync(join(folder, 'config.yml'), JSON.stringify(config));
  const child = spawn('docker-registry', ['serve', join(folder, 'config.yml')], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = new Promise((resolve) => child.on('close', resolve));
  const host = await new Promise((resolve, reject) => {
    let log = '';
    child.on('error', reject);
    ended.then(() => reject(new Error(`docker-registry ended early:\n${log}`)));
    child.stderr.on('data', (chunk) => {
      log = log.slice(-4000) + chunk;
      const address = /listening on (127\.0\.0\.1:\d+)\D/.exec(log);
      if (address) resolve(address[1]);
    });
  });
  const login = auth ? ['--dest-creds', `${auth.username}:${auth.password}`] : [];
  return {
    host,
    /** Pushes an archive as `name`, which is `repository:tag`. `flags` go to `skopeo copy`. Gives the full reference. */
    async push(archivePath, name, { transport = 'docker-archive', flags = [] } = {}) {
      const places = [`${transport}:${archivePath}`, `docker://${host}/${name}`];
      await skopeo('copy', '--quiet', '--dest-tls-verify=false', ...login, ...flags, ...places);
      return `${host}/${name}`;
    },
    async stop() {
      child.kill();
      await ended;
    },
  };
}
