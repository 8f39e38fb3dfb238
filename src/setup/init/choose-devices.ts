import type { Logger } from '../../core/logger.ts';
import { findNearestName } from '../../core/spelling.ts';
import { listSome } from '../../core/wording.ts';
import { formatPlatform, parsePlatform } from '../../image/platform.ts';
import type { Inventory } from '../../mender/replies.ts';
import { canRun, readPlatform } from '../../rollout/device-facts.ts';
import { readValue } from '../../rollout/inventory.ts';
import { GROUP, readAttribute } from '../../rollout/target-query.ts';
import type { Interview } from './interview.ts';

/** Which devices an application is for. With neither a group nor all devices, its releases go to none. */
export interface DeviceChoice {
  deviceTypes: string[];
  platform: string;
  deviceGroup?: string;
  allDevices?: boolean;
}

type TargetChoice = Pick<DeviceChoice, 'deviceGroup' | 'allDevices'>;

const [ALL, NONE] = ['all', 'none'];

const readGroup = (device: Inventory): string | undefined => readAttribute(device, GROUP)?.toString();
const readType = (device: Inventory): string | undefined => readValue(device, 'device_type');

/**
 * Completes what the user has said of the devices, from what the server knows of `fleet`, and asks for the rest. It also
 * gives the devices that a release would be for.
 */
export async function chooseDevices(
  given: Partial<DeviceChoice>,
  fleet: Inventory[],
  interview: Interview,
  log: Logger,
): Promise<DeviceChoice & { devices: Inventory[] }> {
  const hasType = (types: string[]) => (device: Inventory) => types.includes(readType(device) ?? '');
  const eligible = given.deviceTypes ? fleet.filter(hasType(given.deviceTypes)) : fleet;
  const { deviceGroup, allDevices } =
    given.deviceGroup || given.allDevices ? given : await chooseTarget(eligible, interview);
  const inTarget = (device: Inventory): boolean => !deviceGroup || readGroup(device) === deviceGroup;
  const members = eligible.filter(inTarget);
  const platform = formatPlatform(parsePlatform(given.platform ?? (await choosePlatform(members, interview))));
  const deviceTypes = given.deviceTypes ?? (await chooseTypes(members, platform, interview));

  if (fleet.length > 0) {
    warnOfUnknown('is in the group', deviceGroup ? [deviceGroup] : [], listDistinct(fleet, readGroup), log);
    warnOfUnknown('is of the type', deviceTypes, listDistinct(fleet, readType), log);
  }
  const others = listDistinct(members, readType).filter((type) => !deviceTypes.includes(type));
  if (others.length > 0)
    log.warn(`Devices of the type ${listSome(others)} are left out. Each platform needs a job of its own.`);
  const devices = members.filter(hasType(deviceTypes));
  if (devices.some((device) => canRun(device, parsePlatform(platform)) === false))
    log.warn(`Some of these devices cannot run ${platform}. "deltaship doctor" names them.`);
  return { deviceTypes, platform, deviceGroup, allDevices, devices };
}

async function chooseTarget(devices: Inventory[], interview: Interview): Promise<TargetChoice> {
  const groups = listDistinct(devices, readGroup);
  if (groups.length === 1) return { deviceGroup: groups[0] };
  const isKnown = devices.length > 0;
  const likely =
    groups.find((group) => /^prod(uction)?$/i.test(group)) ?? (isKnown && groups.length === 0 ? ALL : NONE);
  const answer = await interview(
    {
      text: `Which devices get each release?${isKnown ? '' : ` Name a group, or say ${ALL} or ${NONE}.`}`,
      choices: isKnown ? [...new Set([...groups, ALL, NONE])] : [],
      suggestion: likely,
    },
    '--device-group NAME or --all-devices',
  );
  if (groups.includes(answer) || (answer !== ALL && answer !== NONE)) return { deviceGroup: answer };
  return answer === ALL ? { allDevices: true } : {};
}

async function choosePlatform(devices: Inventory[], interview: Interview): Promise<string> {
  const known = devices.flatMap((device) => readPlatform(device) ?? []);
  const choices = listDistinct(known, ({ platform }) => formatPlatform(platform));
  if (choices.length === 1) return choices[0] as string;
  const text =
    choices.length > 0
      ? 'The devices have several platforms. Which is this for?'
      : 'Which platform do the devices have? Type what "uname -m" prints on one, or a name like linux/arm64.';
  return interview({ text, choices, check: parsePlatform }, '--platform');
}

async function chooseTypes(devices: Inventory[], platform: string, interview: Interview): Promise<string[]> {
  const readName = (device: Inventory): string | undefined => {
    const found = readPlatform(device);
    return found && formatPlatform(found.platform);
  };
  const sure = listDistinct(
    devices.filter((device) => readName(device) === platform),
    readType,
  );
  const able = listDistinct(
    devices.filter((device) => canRun(device, parsePlatform(platform)) !== false),
    readType,
  );
  const unknown = listDistinct(
    devices.filter((device) => !readName(device)),
    readType,
  ).filter((type) => !sure.includes(type));
  if (sure.length > 0 && unknown.length === 0) return sure;
  if (able.length === 1) return able;
  const text =
    able.length > 0
      ? `Which of the device types ${able.join(', ')} run ${platform}?`
      : 'Which device type do they have? On a device, it is in /var/lib/mender/device_type.';
  const suggestion = (sure.length > 0 ? sure : able).join(' ');
  return (await interview({ text, suggestion }, '--device-type')).split(/[\s,]+/).filter(Boolean);
}

function warnOfUnknown(phrase: string, names: string[], known: string[], log: Logger): void {
  for (const name of names.filter((each) => !known.includes(each))) {
    const meant = findNearestName(name, known);
    log.warn(`No accepted device ${phrase} "${name}" yet.${meant ? ` Did you mean "${meant}"?` : ''}`);
  }
}

function listDistinct<T>(items: T[], read: (item: T) => string | undefined): string[] {
  return [...new Set(items.flatMap((item) => read(item) ?? []))].sort();
}
