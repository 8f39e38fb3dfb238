// Runs before every test file, so that no test meets the developer's credentials, engine, cache or git settings.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const scratch = mkdtempSync(join(tmpdir(), 'deltaship-test-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

for (const name of Object.keys(process.env)) {
  if (
    /^(MENDER_|GITHUB_|ACTIONS_|INPUT_|DOCKER_|CONTAINERS?_|REGISTRY_AUTH_|COMPOSE_|DELTASHIP_|GIT_|GH_|GITLAB_|SIGSTORE_)/.test(
      name,
    )
  )
    delete process.env[name];
}

Object.assign(process.env, {
  TEST_SCRATCH: scratch,
  // The image pairs are built of packages, which needs the machine's own way out.
  TEST_MACHINE_PROXY: process.env.https_proxy ?? process.env.HTTPS_PROXY ?? '',
  XDG_CACHE_HOME: join(scratch, 'cache'),
  XDG_CONFIG_HOME: join(scratch, 'config'),
  XDG_RUNTIME_DIR: join(scratch, 'run'),
  DELTASHIP_ETC: join(scratch, 'etc'),
  DOCKER_CONFIG: join(scratch, 'docker'),
  DOCKER_HOST: `unix://${join(scratch, 'no-engine.sock')}`,
  MENDER_HOST: 'http://127.0.0.1:9',
  DELTASHIP_TRUSTED_ROOT: join(scratch, 'no-root.json'),
  GITHUB_API_URL: 'http://127.0.0.1:9',
  // Whatever names a public host by default, such as a bare image name, ends at a closed port on loopback.
  https_proxy: 'http://127.0.0.1:9',
  no_proxy: 'localhost,127.0.0.1,[::1]',
  DELTASHIP_RETRY_MS: '1',
  GIT_CONFIG_GLOBAL: join(scratch, 'gitconfig'),
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
});
