import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { listSome } from '../core/wording.ts';
import type { Attribute, MenderClient } from '../mender/client.ts';
import type { Inventory } from '../mender/replies.ts';
import { isIdPrefix, isUuid } from './ids.ts';
import type { Target } from './target.ts';
import { readAttribute } from './target-query.ts';

/** The attribute in which a device reports its hostname. */
export const HOSTNAME: Attribute = { scope: 'inventory', attribute: 'hostname' };
/** The name that a device is given in the server's web pages. */
const GIVEN_NAME: Attribute = { scope: 'tags', attribute: 'name' };

/**
 * Gives the target with each device named by its whole id. A word that fits several accepted devices is an error. One
 * that fits none is left for `checkTarget`, which says why.
 */
export async function resolveDeviceNames(client: MenderClient, target: Target, log: Logger): Promise<Target> {
  const doubtful = target.devices?.filter((word) => !isUuid(word)) ?? [];
  const known = await client.deviceStatuses(doubtful);
  const words = new Set(doubtful.filter((word) => !known.has(word)));
  if (words.size === 0) return target;
  const devices = await client.searchDevices([], [HOSTNAME, GIVEN_NAME]);
  const ids = target.devices?.map((word) => (words.has(word) ? findDevice(word, devices, log) : word));
  return { ...target, devices: [...new Set(ids)].sort() };
}

function findDevice(word: string, devices: Inventory[], log: Logger): string {
  const hasName = (device: Inventory): boolean =>
    [HOSTNAME, GIVEN_NAME].some((each) => readAttribute(device, each)?.toString().toLowerCase() === word.toLowerCase());
  const ids = devices.filter((device) => hasName(device) || isIdPrefix(word, device.id)).map(({ id }) => id);
  if (ids.length > 1) {
    const message = `--device ${word} fits ${ids.length} devices: ${listSome(ids)}.`;
    throw new DeltashipError('USAGE', message, 'Give the id of one, or more of its start.');
  }
  if (ids[0]) log.debug(`--device ${word} is ${ids[0]}.`);
  return ids[0] ?? word;
}
