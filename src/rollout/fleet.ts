import { DeltashipError } from '../core/errors.ts';
import { plural } from '../core/wording.ts';
import type { Attribute, Filter, MenderClient } from '../mender/client.ts';
import { splitToFit } from '../mender/limits.ts';
import type { Inventory } from '../mender/replies.ts';
import type { Target } from './target.ts';

/** What inventory says of a device. Whatever is absent is unknown. */
export interface Device {
  id: string;
  deviceType?: string;
  modules?: string[];
  version?: string;
  images?: string;
  /** An install failed and was not rolled back, so `version` and `images` may not be what runs. */
  inconsistent: boolean;
  /** When it last reported, in milliseconds. */
  lastSeen?: number;
  /** An open deployment will bring it to the release in hand. */
  isWaiting?: boolean;
}

/** The accepted devices of a target. `software` is the prefix of an application's provides: `rootfs-image.shop`. */
export async function readFleet(client: MenderClient, target: Target, software: string): Promise<Device[]> {
  const [version, images] = [`${software}.version`, `${software}.images`];
  const attributes = inventoryAttributes(['device_type', 'artifact_name', 'update_modules', version, images]);
  const inventories = await searchTarget(client, target, attributes);
  if (inventories.length === 0) {
    const isGroupAlone = target.group && !target.filters && !target.devices;
    const message = isGroupAlone
      ? `The group ${JSON.stringify(target.group)} does not exist, or has no accepted device.`
      : 'No accepted device meets the target.';
    throw new DeltashipError('TARGET_EMPTY', message, 'Try it with "deltaship devices". A group must be a static one.');
  }
  return inventories.map((inventory) => {
    const modules = reportedValues(inventory, 'update_modules');
    return {
      id: inventory.id,
      ...(inventory.updated_ts && { lastSeen: Date.parse(inventory.updated_ts) || 0 }),
      deviceType: reportedValue(inventory, 'device_type'),
      // A device with no modules reports an empty string.
      modules: modules.length > 0 ? modules.filter(Boolean) : undefined,
      version: reportedValue(inventory, version),
      images: reportedValue(inventory, images),
      inconsistent: reportedValues(inventory, 'artifact_name').some((name) => name.endsWith('_INCONSISTENT')),
    };
  });
}

export async function searchTarget(
  client: MenderClient,
  { group, devices, filters = [] }: Target,
  attributes?: Attribute[],
): Promise<Inventory[]> {
  const all: Filter[] = group
    ? [{ scope: 'system', attribute: 'group', type: '$eq', value: group }, ...filters]
    : filters;
  if (!devices) return client.searchDevices(all, attributes);
  let found: Inventory[] = [];
  for (const ids of splitToFit(devices)) {
    found = found.concat(
      await client.searchDevices([...all, { scope: 'identity', attribute: 'id', type: '$in', value: ids }], attributes),
    );
  }
  // The server would take an unknown id, and keep the deployment open for ever.
  const known = new Set(found.map(({ id }) => id));
  const unknown = devices.filter((id) => !known.has(id));
  if (unknown.length === 0 || all.length > 0) return found;
  const message = `${plural(unknown.length, 'device')} named with --device, such as ${unknown[0]}, not among the accepted ones.`;
  throw new DeltashipError('TARGET_EMPTY', message, 'Take the ids from "deltaship devices".');
}

export function inventoryAttributes(names: string[]): Attribute[] {
  return names.map((attribute) => ({ scope: 'inventory', attribute }));
}

/** A key that a device reports twice becomes a list. If its values disagree, the value is unknown. */
export function reportedValue(inventory: Inventory, name: string): string | undefined {
  const [first, ...others] = reportedValues(inventory, name).filter(Boolean);
  return others.every((other) => other === first) ? first : undefined;
}

function reportedValues({ attributes }: Inventory, name: string): string[] {
  const value = attributes.find((attribute) => attribute.name === name && attribute.scope === 'inventory')?.value;
  return [value ?? []].flat().map(String);
}
