import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { train } from '../../src/api/train.ts';
import { sha256 } from '../../src/io/hash.ts';
import { testContext } from './context.ts';
import { addRemote, createRepository } from './repository.ts';

export function composeFile(api, web, registry = '127.0.0.1:9') {
  return `services:\n  api:\n    image: ${registry}/api:${api} # kept\n  web:\n    image: ${registry}/web:${web}\n`;
}

function createComponent(name, files, tag) {
  const repository = createRepository(name);
  repository.commit(files, tag);
  const remote = addRemote(repository);
  return {
    ...repository,
    remote,
    tags: () => remote.git('tag').split('\n').filter(Boolean),
    resolveCommit: (ref) => remote.git('rev-parse', `${ref}^{commit}`),
    /** Adds a commit to a branch of the remote, as someone else would: the clone does not have it. */
    land(branch = 'main') {
      const commit = remote.git('commit-tree', '-p', branch, '-m', `Change ${name}`, `${branch}^{tree}`);
      remote.git('update-ref', `refs/heads/${branch}`, commit);
      return commit;
    },
  };
}

/**
 * Three clones with remotes: api at 2.0.0, web at 3.4.0, and shop, the integration repository, at 1.0.0. `gitPrefix`
 * leads their git tags, and `imagePrefix` the tags of their images.
 */
export function createProduct({
  registry = '127.0.0.1:9',
  build,
  env,
  folder = '.',
  gitPrefix = '',
  imagePrefix = '',
} = {}) {
  const api = createComponent('api', { 'api.txt': 'api' }, `${gitPrefix}2.0.0`);
  const web = createComponent('web', { 'web.txt': 'web' }, `${gitPrefix}3.4.0`);
  const components = {
    shop: { repository: '.' },
    api: { repository: api.root, images: [`${registry}/api`] },
    web: { repository: web.root, images: [`${registry}/web`] },
  };
  const compose = join(folder, 'compose.yaml');
  const files = {
    [join(folder, 'deltaship.yaml')]: JSON.stringify({ components, build }),
    [compose]: composeFile(`${imagePrefix}2.0.0`, `${imagePrefix}3.4.0`, registry),
  };
  const shop = createComponent('shop', files, `${gitPrefix}1.0.0`);
  shop.commit({ [compose]: composeFile('main', 'main', registry) });
  shop.git('push');
  const all = [api, web, shop];
  return {
    api,
    web,
    shop,
    all,
    statePath: join(shop.root, '.git/deltaship-train.json'),
    run: (step, options = {}, context = testContext(env)) =>
      train[step]({ folder: join(shop.root, folder), ...options }, context),
    composeAt: (ref) => `${shop.remote.git('show', `${ref}:${compose}`)}\n`,
    /** Every file of the clones and the remotes. */
    snapshot: () =>
      all
        .flatMap(({ root, remote }) => [root, remote.path])
        .flatMap((path) => readdirSync(path, { recursive: true, withFileTypes: true }))
        .filter((entry) => entry.isFile())
        .map(({ parentPath, name }) => `${parentPath}/${name} ${sha256(readFileSync(join(parentPath, name)))}`),
  };
}

/** A context that is stopped as soon as `count` pushes are done. */
export function stoppingAfter(count) {
  const context = testContext();
  const controller = new AbortController();
  let pushes = 0;
  context.log.info = (message) => message.startsWith('Pushed') && ++pushes === count && controller.abort();
  return { ...context, signal: controller.signal };
}
