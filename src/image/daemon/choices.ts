import type { Context } from '../../core/context.ts';
import { readDockerContext } from '../docker-config.ts';
import { type DaemonAddress, listDaemonAddresses, listPodmanAddresses } from './address.ts';

/**
 * Lists the engines to ask, each as the addresses where it may listen. Where DOCKER_HOST or a context names an engine,
 * no other is asked: it may have another image under the same tag.
 */
export async function listDaemonChoices({ env, log }: Context): Promise<DaemonAddress[][]> {
  const chosen = await readDockerContext(env);
  const settings = chosen ? chosen.host && { DOCKER_HOST: chosen.host } : env;
  const docker = settings ? listDaemonAddresses(settings, process.platform) : [];
  if (docker.length === 0) {
    const subject = chosen ? `the context ${JSON.stringify(chosen.name)} must exist and` : 'DOCKER_HOST must';
    log.warn(`The Docker engine is not asked for images: ${subject} be unix://, npipe:// or plain tcp://.`);
  }
  if (chosen || env.DOCKER_HOST?.trim()) return [docker];
  const podman = listPodmanAddresses(env, process.platform, process.getuid?.() === 0);
  if (!env.CONTAINER_HOST?.trim()) return [docker, podman];
  if (podman.length === 0)
    log.warn('Podman is not asked for images: CONTAINER_HOST must be unix://, npipe:// or tcp://.');
  return [podman, docker];
}
