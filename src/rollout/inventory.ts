import type { Attribute } from '../mender/client.ts';
import type { Inventory } from '../mender/replies.ts';
import { parseTime } from '../mender/replies.ts';
import { FILE_DELTA_FORMAT } from '../payload/file-delta.ts';
import type { Device } from './snapshot.ts';
import type { Software } from './software.ts';

/** Where our module's payload formats are reported: by its own script, and by the stock one for provides. */
const FORMAT_ATTRIBUTES = ['deltaship_module_formats', 'rootfs-image.deltaship-module.formats'];

/** Lists the attributes that `readDevice` needs from a search of the inventory. */
export function listDeviceAttributes(software: Software): Attribute[] {
  const names = new Set([
    'device_type',
    'artifact_name',
    'update_modules',
    ...FORMAT_ATTRIBUTES,
    ...software.attributes,
  ]);
  return [...names].map((attribute) => ({ scope: 'inventory', attribute }));
}

/** Reads what a device's inventory says of the device, and of one application on it. */
export function readDevice(inventory: Inventory, software: Software): Device {
  const modules = listValues(inventory, 'update_modules');
  const artifactName = readValue(inventory, 'artifact_name');
  // After an install that failed and was not rolled back, the provides may not be what runs.
  const isInconsistent = listValues(inventory, 'artifact_name').some((name) => name.endsWith('_INCONSISTENT'));
  return {
    id: inventory.id,
    deviceType: readValue(inventory, 'device_type'),
    // A device with no modules reports an empty string.
    modules: modules.length > 0 ? modules.filter(Boolean) : undefined,
    ...(listFormats(inventory).includes(String(FILE_DELTA_FORMAT)) && { readsFileDeltas: true }),
    artifactName,
    reported: isInconsistent ? {} : software.readInstalled(artifactName, (name) => readValue(inventory, name)),
    reportedAt: parseTime(inventory.updated_ts),
  };
}

/** The module's own script comes first, as a provide outlives a module that was replaced by hand. */
function listFormats(inventory: Inventory): string[] {
  const values = FORMAT_ATTRIBUTES.map((name) => listValues(inventory, name)).find(({ length }) => length > 0) ?? [];
  return values.flatMap((value) => value.split(','));
}

/** A key that a device reports twice becomes a list. If its values disagree, the value is unknown. */
function readValue(inventory: Inventory, name: string): string | undefined {
  const [first, ...others] = listValues(inventory, name).filter(Boolean);
  return others.every((other) => other === first) ? first : undefined;
}

function listValues({ attributes }: Inventory, name: string): string[] {
  const value = attributes.find((attribute) => attribute.name === name && attribute.scope === 'inventory')?.value;
  return [value ?? []].flat().map(String);
}
