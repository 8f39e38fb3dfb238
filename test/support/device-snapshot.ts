import { expect } from 'vitest';
import { PROJECT } from './own-module.ts';

/** A script that takes everything off a device. */
export const WIPE = `docker ps -aq | xargs -r docker rm -f; docker system prune -af; docker volume ls -q | xargs -r docker volume rm; rm -rf /data/deltaship`;
const SNAPSHOT = `docker ps -aq | xargs -r docker inspect | jq -c . | grep . || echo []
  docker network ls -qf name=shop_ | xargs -r docker network inspect | jq -c . | grep . || echo []
  docker images --format '{{.Tag}}' | sort | xargs
  cd /var/lib/docker/volumes; for name in $(docker volume ls -q); do echo "$name=$(cat "$name/_data/token" 2>/dev/null)"; done | xargs
  cd ${PROJECT}; find . -mindepth 1 -printf '%P %y %m\\n' | sort | while read -r path kind mode; do
    echo "$path $kind $mode $([ $kind = d ] || sha256sum <"$path" | cut -c1-12)"; done`;
const isAnonymous = (name) => /^[0-9a-f]{64}$/.test(name);
export const omit = (object, keys) => Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));

/** All that the module can change on a device, without the ids that differ from one install to the next. */
export async function takeSnapshot(device) {
  const [containerLine, networkLine, images, volumeLine, ...files] = (await device.sh(SNAPSHOT)).split('\n');
  const containers = JSON.parse(containerLine);
  const volumes = Object.fromEntries(
    volumeLine
      .split(' ')
      .filter(Boolean)
      .map((pair) => pair.split('=')),
  );
  const serviceOf = (container) => container?.Config.Labels['com.docker.compose.service'];
  const byService = (describe) => Object.fromEntries(containers.map((each) => [serviceOf(each), describe(each)]));
  expect(Object.keys(byService(Boolean))).toHaveLength(containers.length);
  const findHost = (mode) => containers.find(({ Id }) => mode === `container:${Id}`);
  return {
    services: byService(({ Name, Config, HostConfig, Mounts, NetworkSettings, State }) => ({
      name: Name,
      image: Config.Image,
      command: Config.Cmd,
      // Compose 1 adds a variable of its own to a container that replaces another.
      variables: Config.Env?.filter((each) => !each.startsWith('affinity:')).sort(),
      policy: HostConfig.RestartPolicy,
      mounts: Mounts.map(
        ({ Name, Source, Destination }) => `${isAnonymous(Name) ? '' : (Name ?? Source)}:${Destination}`,
      ).sort(),
      networks: Object.keys(NetworkSettings.Networks).sort(),
      // One that runs must be in the namespace that its host has now.
      host: serviceOf(findHost(HostConfig.NetworkMode)) ?? HostConfig.NetworkMode.startsWith('container:'),
      isBehindHost:
        State.Running && Date.parse(State.StartedAt) < Date.parse(findHost(HostConfig.NetworkMode)?.State.StartedAt),
      isRunning: State.Running,
    })),
    runs: byService(({ Id, State }) => `${Id} ${State.StartedAt}`),
    anonymous: byService(({ Mounts }) => Mounts.find(({ Name }) => isAnonymous(Name))?.Name),
    networks: Object.fromEntries(
      JSON.parse(networkLine).map(({ Name, IPAM }) => [Name, IPAM.Config.map(({ Subnet }) => Subnet)]),
    ),
    images,
    volumes,
    files: Object.fromEntries(files.map((line) => [line.split(' ')[0], line])),
  };
}
