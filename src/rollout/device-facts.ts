import { hasCode } from '../core/errors.ts';
import { isNarrowerThan, type Platform, parsePlatform, runsOn } from '../image/platform.ts';
import { type Inventory, parseTime } from '../mender/replies.ts';
import { dropDeltaSuffix } from '../payload/delta-kinds.ts';
import { readValue } from './inventory.ts';
import { readAttribute } from './target-query.ts';

// What a device's inventory says of the device as a whole, for people.

/** A device's platform. Unless it `isExact`, it is that of the kernel or the board, and Docker may be 32-bit beneath it. */
export interface DevicePlatform {
  platform: Platform;
  isExact: boolean;
}

/** The first is our module's. The others are what people call it in inventory scripts of their own. */
const PLATFORM_ATTRIBUTES = ['deltaship_platform', 'platform', 'architecture', 'arch'];
/** What gives a processor away, in the order of how much it tells. */
const CLUES: [attribute: string, pattern: RegExp, platform: string][] = [
  // Only a 32-bit ARM kernel names the processor so.
  ['cpu_model', /^ARMv6/, 'arm/v6'],
  ['cpu_model', /^ARMv7/, 'arm/v7'],
  ['kernel', /aarch64|arm64|-v8\b|-rpi-2712/, 'arm64'],
  ['kernel', /armv6|-rpi-v6/, 'arm/v6'],
  ['kernel', /armv7|armmp|-v7l?\b/, 'arm/v7'],
  ['kernel', /riscv64/, 'riscv64'],
  ['cpu_model', /\b(Intel|AMD)\b/, 'amd64'],
  // A kernel for another processor is often built on x86-64, so this counts only after those.
  ['kernel', /\d-amd64\b|\.x86_64\b|\(x86_64-[\w-]*gcc/, 'amd64'],
  ['device_type', /x86[-_]64|amd64/, 'amd64'],
  ['device_type', /aarch64|arm64|^raspberrypi\w*[-_]64|^jetson/, 'arm64'],
  ['device_type', /^beaglebone(-yocto)?$/, 'arm/v7'],
];

/** Works out a device's platform, if its inventory tells. */
export function readPlatform(device: Inventory): DevicePlatform | undefined {
  for (const name of PLATFORM_ATTRIBUTES) {
    const platform = findPlatform(readValue(device, name));
    if (platform) return { platform, isExact: name === PLATFORM_ATTRIBUTES[0] };
  }
  const clue = CLUES.find(([attribute, pattern]) => pattern.test(readValue(device, attribute) ?? ''));
  return clue && { platform: parsePlatform(clue[2]), isExact: false };
}

/** Says whether a device can run images of a platform, if its inventory tells. */
export function canRun(device: Inventory, images: Platform): boolean | undefined {
  const own = readPlatform(device)?.platform;
  // No inventory tells the variants of amd64 and arm64.
  const wanted = images.architecture === 'arm' ? images : { ...images, variant: undefined };
  return own && (runsOn(wanted, own) || isNarrowerThan(wanted, own));
}

function findPlatform(text: string | undefined): Platform | undefined {
  try {
    return text ? parsePlatform(text) : undefined;
  } catch (error) {
    if (hasCode(error, 'USAGE')) return undefined;
    throw error;
  }
}

/** Lists the applications of deltaship's that a device reports. Only those provide `.images`. */
export function listReportedSoftware(device: Inventory): { filesystem: string; name: string; version: string }[] {
  return device.attributes.flatMap((attribute) => {
    const [, filesystem, name] = /^([^.]+)\.(.+)\.images$/.exec(attribute.name) ?? [];
    const version = name && readValue(device, `${filesystem}.${name}.version`);
    return filesystem && name && version ? { filesystem, name, version } : [];
  });
}

/** Names the releases of deltaship's that a device reports. With none, it names the last artifact's release. */
export function listReportedReleases(device: Inventory): string[] {
  const releases = listReportedSoftware(device).map(({ name, version }) => `${name}-${version}`);
  const artifact = readValue(device, 'artifact_name');
  if (releases.length > 0 || !artifact) return releases.sort();
  return [artifact.endsWith('_INCONSISTENT') ? artifact : dropDeltaSuffix(artifact).replace(/-from-\d.*/, '')];
}

/** Gives the time at which the server last heard from a device, by its report or by its asking for an update. */
export function readLastSeen(device: Inventory): Date | undefined {
  const checkIn = readAttribute(device, { scope: 'system', attribute: 'check_in_time' })?.toString();
  const time = Math.max(...[device.updated_ts, checkIn].map((text) => parseTime(text) ?? 0));
  return time > 0 ? new Date(time) : undefined;
}
