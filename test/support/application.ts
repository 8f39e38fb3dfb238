import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { imageOf, layerOf, writeImageArchive } from './images.ts';
import { attempt } from './programs.ts';
import { seededBytes } from './random.ts';
import { createRepository } from './repository.ts';
import { scratchFolder } from './scratch.ts';

export const CHECKOUT = join(import.meta.dirname, '../..');
export const CLI = join(CHECKOUT, 'dist/cli.js');

/** Runs the bundled command. `json` is its standard output, where that is JSON. */
export async function deltaship(args, { env, ...options } = {}) {
  const result = await attempt(process.execPath, [CLI, ...args], { ...options, env: { ...process.env, ...env } });
  return { ...result, json: args.includes('--json') ? JSON.parse(result.stdout) : undefined };
}

/** A layer that does not compress, with one small part that each revision changes. */
export function programLayer(name, revision = 0, size = 200_000) {
  const bytes = seededBytes(name, size);
  bytes.write(`revision ${revision}`, size / 2);
  return layerOf({ [`${name}/program`]: bytes, [`${name}/revision`]: String(revision) });
}

/** An image that a device can run: Debian's static BusyBox under `layers`. */
export function runnableImage(layers, config = {}) {
  const sleep = { Cmd: ['/bin/busybox', 'sleep', '86400'], StopSignal: 'SIGKILL' };
  return imageOf([layerOf({ 'bin/busybox': readFileSync('/bin/busybox') }), ...layers], {
    config: { ...sleep, ...config },
  });
}

/** A Compose file whose services need no network. Each value is an image name, or the service's settings. */
export function composeFile(services, rest = '') {
  const blocks = Object.entries(services).map(([name, value]) => {
    const settings = {
      restart: 'always',
      network_mode: 'none',
      ...(typeof value === 'string' ? { image: value } : value),
    };
    const lines = Object.entries(settings)
      .filter(([, each]) => each !== undefined)
      .map(([key, each]) => `    ${key}: ${key === 'image' ? each : JSON.stringify(each)}\n`);
    return `  ${name}:\n${lines.join('')}`;
  });
  return `services:\n${blocks.join('')}${rest}`;
}

/** The repository of an application named "shop", with a cache and an output folder of its own. */
export function createApplication(...standingFlags) {
  const repository = createRepository();
  const [cacheDir, outputDir, imageDir] = [scratchFolder(), scratchFolder(), scratchFolder()];
  let count = 0;

  /** `images` are by service: an image made by `imageOf`, or the path of an archive. */
  async function run(images = {}, flags = [], env = {}) {
    const files = [];
    for (const [service, image] of Object.entries(images)) {
      const path = typeof image === 'string' ? image : await writeImageArchive(join(imageDir, `${count++}.tar`), image);
      files.push('-f', service, path);
    }
    const fixed = [
      '-m',
      'shop',
      '-t',
      'test-device',
      '-p',
      'linux/amd64',
      '--cache-dir',
      cacheDir,
      '--output-dir',
      outputDir,
    ];
    const args = [...fixed, '--json', ...standingFlags, ...files, ...flags, 'compose.yaml'];
    const result = await deltaship(args, { cwd: repository.root, env });
    const ofKind = (kind) => result.json.artifacts?.find((artifact) => artifact.kind === kind);
    return { ...result, delta: ofKind('delta'), full: ofKind('full') };
  }

  async function ship(images, flags, env) {
    const result = await run(images, flags, env);
    if (result.status !== 0) throw new Error(`deltaship exited with ${result.status}\n${result.stderr}`);
    return result;
  }

  /** Commits and tags a version. By default its Compose file has a service for each image. */
  function tag(version, images = {}, files = {}) {
    const services = Object.fromEntries(Object.keys(images).map((service) => [service, `shop/${service}:latest`]));
    repository.commit({ VERSION: `${version}\n`, 'compose.yaml': composeFile(services), ...files }, `v${version}`);
  }

  return {
    ...repository,
    cacheDir,
    outputDir,
    run,
    ship,
    tag,
    release(version, images, { files, flags = [], env } = {}) {
      tag(version, images, files);
      return ship(images, ['--release', ...flags], env);
    },
  };
}
