import type { Attribute } from '../mender/client.ts';
import type { Inventory } from '../mender/replies.ts';
import { parseTime } from '../mender/replies.ts';
import { type Abilities, FILE_DELTA_FORMAT, NATIVE_FILES_FORMAT } from '../payload/delta-kinds.ts';
import type { Device } from './snapshot.ts';
import type { Software } from './software.ts';

/** Where our module's payload formats are reported: by its own script, and by the stock one for provides. */
const FORMAT_ATTRIBUTES = ['deltaship_module_formats', 'rootfs-image.deltaship-module.formats'];
const CODECS_ATTRIBUTE = 'deltaship_module_codecs';
const CODECS_PROVIDE = 'rootfs-image.deltaship-module.codecs';

/** Lists the attributes that `readDevice` needs from a search of the inventory. */
export function listDeviceAttributes(software: Software): Attribute[] {
  const names = new Set([
    'device_type',
    'artifact_name',
    'update_modules',
    ...FORMAT_ATTRIBUTES,
    CODECS_ATTRIBUTE,
    CODECS_PROVIDE,
    ...software.attributes,
  ]);
  return [...names].map((attribute) => ({ scope: 'inventory', attribute }));
}

/** Reads what a device's inventory says of the device, and of one application on it. */
export function readDevice(inventory: Inventory, software: Software): Device {
  const artifactName = readValue(inventory, 'artifact_name');
  // After an install that failed and was not rolled back, the provides may not be what runs.
  const isInconsistent = listValues(inventory, 'artifact_name').some((name) => name.endsWith('_INCONSISTENT'));
  return {
    id: inventory.id,
    deviceType: readValue(inventory, 'device_type'),
    modules: readModules(inventory),
    ...readAbilities(inventory),
    artifactName,
    reported: isInconsistent ? {} : software.readInstalled(artifactName, (name) => readValue(inventory, name)),
    reportedAt: parseTime(inventory.updated_ts),
  };
}

/** Lists the update modules that a device has, if it reports them. One with none reports an empty string. */
export function readModules(inventory: Inventory): string[] | undefined {
  const modules = listValues(inventory, 'update_modules');
  return modules.length > 0 ? modules.filter(Boolean) : undefined;
}

function readAbilities(inventory: Inventory): Abilities {
  const formats = listWords(inventory, FORMAT_ATTRIBUTES).map(Number);
  // Only the script can tell whether the decoder runs. A provide says no more than that a module has none.
  const hasDecoder = formats.includes(NATIVE_FILES_FORMAT);
  const reported = listWords(inventory, [CODECS_ATTRIBUTE]);
  const isKnown = reported.length > 0 || (!hasDecoder && listWords(inventory, [CODECS_PROVIDE]).length > 0);
  const readsNative = reported.includes('native');
  return {
    ...((readsNative || formats.includes(FILE_DELTA_FORMAT)) && { readsFileDeltas: true }),
    ...(isKnown && { readsNative }),
  };
}

/** The module's own script comes first in `names`, as a provide outlives a module that was replaced by hand. */
function listWords(inventory: Inventory, names: string[]): string[] {
  const values = names.map((name) => listValues(inventory, name)).find(({ length }) => length > 0) ?? [];
  return values.flatMap((value) => value.split(','));
}

/** Reads one attribute. A key that a device reports twice becomes a list. If its values disagree, the value is unknown. */
export function readValue(inventory: Inventory, name: string): string | undefined {
  const [first, ...others] = listValues(inventory, name).filter(Boolean);
  return others.every((other) => other === first) ? first : undefined;
}

function listValues({ attributes }: Inventory, name: string): string[] {
  const value = attributes.find((attribute) => attribute.name === name && attribute.scope === 'inventory')?.value;
  return [value ?? []].flat().map(String);
}
