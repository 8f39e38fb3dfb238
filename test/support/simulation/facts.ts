// What is true of the double's devices and deployments. Nothing here, or in the rules, uses the code under test.
import { parseRelease, readRunning, VERSION_KEY } from './releases.ts';

/** Says whether a device is accepted and meets a scenario's target. */
export function isInTarget({ id, status, group, tags, inventory }, target) {
  const reported = parseRelease(inventory[VERSION_KEY]);
  return (
    status === 'accepted' &&
    (target.group ?? group) === group &&
    (target.site ?? tags.site) === tags.site &&
    (target.ids?.includes(id) ?? true) &&
    (target.on?.includes(reported) ?? true) &&
    !target.notOn?.includes(reported)
  );
}

/** Says whether a device is of the application's type, and has its update module. */
export const canTakeRelease = ({ deviceType, attributes }) => deviceType === 'pi' && !attributes?.update_modules;

/** Says whether a status is not yet a device's last in its deployment. */
export const isUnfinished = (status) => ['queued', 'pending', 'downloading', 'installing'].includes(status);

/** Gives a device's status in a deployment. */
export function readStatus({ attempts, status }, id) {
  return attempts.get(id)?.status ?? (status === 'finished' ? 'aborted' : 'queued');
}

/** Lists a device's deployments that were not aborted for it, oldest first, each with how the device did. */
export function listHistory({ deployments }, id) {
  return deployments
    .filter((deployment) => deployment.devices.includes(id) && readStatus(deployment, id) !== 'aborted')
    .map((deployment) => ({
      ...deployment.attempts.get(id),
      deployment,
      release: parseRelease(deployment.artifact),
      status: readStatus(deployment, id),
    }));
}

/** Lists a device's deployments of a release since it was last sent another. */
export function listTries(server, id, release) {
  const history = listHistory(server, id);
  return history.slice(history.findLastIndex((each) => each.release !== release) + 1);
}

/** Says whether the release itself failed on a device, as against a delta that did not fit. */
export const isFailure = ({ status, log }) => status === 'failure' && !log?.includes('not satisfied');

/** Says whether a device's inventory is wrong, and no later success on the server gives that away. */
export function isMisleading(server, device) {
  if (parseRelease(device.inventory.artifact_name) === readRunning(device)) return false;
  return !listHistory(server, device.id).some(
    ({ status, finished }) => status === 'success' && finished >= device.updated,
  );
}

/** Gives the release that a device will run once it has worked off its queue, if nothing fails. */
export function predictRelease(server, device) {
  let running = readRunning(device);
  for (const { deployment, release, status } of listHistory(server, device.id)) {
    const base = parseRelease(deployment.artifact.split('-from-')[1]);
    if (isUnfinished(status) && (base ?? running) === running) running = release;
  }
  return running;
}
