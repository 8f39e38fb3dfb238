import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { composeFile, deltaship, programLayer } from '../support/application.ts';
import { imageOf } from '../support/images.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { createRepository } from '../support/repository.ts';
import { scratchFolder } from '../support/scratch.ts';

export const WITH_MODULE = {
  update_modules: ['deltaship', 'single-file'],
  deltaship_module_version: '3',
  deltaship_platform: 'aarch64',
};

/** A repository with only a Compose file, its image in a registry, and a server with no devices yet. */
export async function createProject(files = {}) {
  const [server, registry] = await Promise.all([startMenderServer(), startRegistryDouble()]);
  onTestFinished(() => Promise.all([server.stop(), registry.stop()]));
  registry.add('web:1', imageOf([programLayer('web', 0, 20_000)], { platform: 'linux/arm64' }));
  const compose = composeFile({ web: `${registry.host}/web:1` });
  const repository = createRepository();
  repository.commit(typeof files === 'function' ? files(compose) : { 'compose.yaml': compose, ...files });
  const env = {
    MENDER_HOST: server.url,
    MENDER_PAT: server.token,
    DELTASHIP_POLL_MS: '5',
    DELTASHIP_CACHE_DIR: join(scratchFolder(), 'cache'),
  };
  const read = (name) => readFileSync(join(repository.root, name), 'utf8');
  return {
    ...repository,
    server,
    registry,
    env,
    read,
    settings: (name = 'deltaship.yaml') => parse(read(name)).ship,
    addDevice: (attributes = WITH_MODULE, settings = {}) =>
      server.addDevice({ group: 'kiosks', deviceType: 'pi', attributes, ...settings }),
    cli: (args, more = {}, cwd = repository.root) => deltaship(args, { cwd, env: { ...env, ...more } }),
  };
}
