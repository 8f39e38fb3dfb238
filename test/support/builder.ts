import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { debian13Program } from './debian13.ts';
import { bootDevice } from './device.ts';
import { run } from './programs.ts';
import { scratchFolder, writeFiles } from './scratch.ts';

/**
 * A developer's Docker: a real engine of its own, and Debian's docker with buildx. It has the image `busybox`, made of
 * this machine's, as it can reach no registry. `env` points a program at it. Call `remove` when done.
 */
export async function startBuilder(options) {
  const [engine, docker, buildx] = await Promise.all([
    bootDevice(options),
    debian13Program('docker-cli', '/usr/bin/docker'),
    debian13Program('docker-buildx', '/usr/libexec/docker/cli-plugins/docker-buildx'),
  ]);
  const config = scratchFolder();
  mkdirSync(join(config, 'cli-plugins'));
  symlinkSync(buildx, join(config, 'cli-plugins/docker-buildx'));
  const env = { DOCKER_HOST: `unix://${engine.dockerSocket()}`, DOCKER_CONFIG: config };
  writeFiles(engine.hostPath('/tmp'), { 'image/bin/busybox': readFileSync('/bin/busybox') });
  await engine.sh(`cd /tmp/image; chmod 755 bin/busybox; for tool in $(bin/busybox --list); do ln -s busybox "bin/$tool" || :; done
    tar -c . | docker import - busybox`);
  return {
    env: { ...env, PATH: `${dirname(docker)}:${process.env.PATH}` },
    bin: dirname(docker),
    docker: (...args) => run(docker, args, { env: { ...process.env, ...env } }),
    remove: engine.remove,
  };
}
