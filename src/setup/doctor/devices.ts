import { findNearestName } from '../../core/spelling.ts';
import { listSome, plural } from '../../core/wording.ts';
import { formatPlatform, isNarrowerThan, type Platform } from '../../image/platform.ts';
import type { MenderClient } from '../../mender/client.ts';
import type { Inventory } from '../../mender/replies.ts';
import { canRun, readLastSeen, readPlatform } from '../../rollout/device-facts.ts';
import { HOSTNAME, resolveDeviceNames } from '../../rollout/device-names.ts';
import { readModules, readValue } from '../../rollout/inventory.ts';
import type { Target } from '../../rollout/target.ts';
import { readAttribute } from '../../rollout/target-query.ts';
import { checkTarget, emptyTargetError, searchTarget } from '../../rollout/target-search.ts';
import { readOwnModule } from '../module-artifact.ts';
import { readModuleNumber } from '../module-software.ts';
import type { CheckReport } from './report.ts';

const MAX_SILENT_DAYS = 7;
const DEPLOY_HINT = 'Run "deltaship module --deploy".';

/** Checks that the target has devices of the types in hand, and gives those. */
export async function checkDevices(
  client: MenderClient,
  written: Target,
  deviceTypes: string[],
  report: CheckReport,
): Promise<Inventory[]> {
  const { log } = report.context;
  const target = await resolveDeviceNames(client, written, log);
  const all = await searchTarget(client, target);
  await checkTarget(client, target, all, log);
  if (all.length === 0) throw emptyTargetError(target);

  const readType = (device: Inventory): string | undefined => readValue(device, 'device_type');
  const reported = [...new Set(all.flatMap((device) => readType(device) ?? []))];
  // As in a rollout, a device that reports no type is given the benefit of the doubt.
  const fits = (device: Inventory): boolean =>
    deviceTypes.length === 0 || [undefined, ...deviceTypes].includes(readType(device));
  const [fitting, others] = [all.filter(fits), all.filter((device) => !fits(device))];
  if (fitting.length > 0)
    report.add('ok', `The target has ${plural(fitting.length, 'device')} that can take a release.`);
  if (fitting.length < all.length) {
    const types = reported.filter((type) => !deviceTypes.includes(type));
    const meant = deviceTypes
      .filter((type) => !reported.includes(type))
      .map((type) => findNearestName(type, types))
      .find(Boolean);
    const message = `The device type is set to ${deviceTypes.join(', ')}, which leaves out ${nameDevices(others)} of the type ${listSome(types)}.`;
    const hint = `${meant ? `Did you mean ${meant}? ` : ''}Set device-type in deltaship.yaml, or give --device-type.`;
    report.add(fitting.length > 0 ? 'warning' : 'error', message, hint);
  }
  const since = client.now() - MAX_SILENT_DAYS * 86_400_000;
  const silent = fitting.filter((device) => Number(readLastSeen(device) ?? Infinity) < since);
  if (silent.length > 0) {
    const message = `Nothing was heard for ${MAX_SILENT_DAYS} days from ${nameDevices(silent)}.`;
    report.add(
      'warning',
      message,
      'A job that waits for them will time out. Take them out of the target, if they are gone.',
    );
  }
  return fitting;
}

/** Checks that the devices can run the images' platform. */
export function checkPlatforms(devices: Inventory[], platform: Platform, report: CheckReport): void {
  const name = formatPlatform(platform);
  const nameOwn = (some: Inventory[]): string =>
    listSome(some.flatMap((device) => readPlatform(device) ?? []).map((each) => formatPlatform(each.platform)));
  const judged = (answer: boolean | undefined): Inventory[] =>
    devices.filter((device) => canRun(device, platform) === answer);
  const [able, unable, unknown] = [judged(true), judged(false), judged(undefined)];
  const wider = able.filter((device) => {
    const own = readPlatform(device);
    return own?.isExact && isNarrowerThan(platform, own.platform);
  });
  const hint = 'Set platform in deltaship.yaml, or give --platform. Each platform needs a job of its own.';
  if (able.length > 0) report.add('ok', `${plural(able.length, 'device')} can run ${name}.`);
  if (unable.length > 0)
    report.add(
      'error',
      `The platform is set to ${name}, but it is ${nameOwn(unable)} on ${nameDevices(unable)}.`,
      hint,
      'PLATFORM_MISMATCH',
    );
  if (wider.length > 0)
    report.add(
      'warning',
      `Docker is for ${nameOwn(wider)} on ${nameDevices(wider)}, and not every such processor runs ${name}.`,
      hint,
    );
  if (unknown.length > 0) {
    const message = `The platform of ${nameDevices(unknown)} is not reported, so ${name} cannot be checked.`;
    report.add(
      'warning',
      message,
      'The deltaship module reports it. Or run "docker version" on a device, and compare.',
    );
  }
}

/** Checks that the devices have the update module. A rollout leaves out those that lack it, and fails if all do. */
export async function checkModules(devices: Inventory[], module: string, report: CheckReport): Promise<void> {
  const isOurs = module === 'deltaship';
  const readNumber = (device: Inventory): number | undefined => readModuleNumber((name) => readValue(device, name));
  const hasIt = (device: Inventory): boolean | undefined =>
    readModules(device)?.includes(module) ?? (isOurs && readNumber(device) ? true : undefined);
  const judged = (answer: boolean | undefined): Inventory[] => devices.filter((device) => hasIt(device) === answer);
  const [having, lacking, unknown] = [judged(true), judged(false), judged(undefined)];
  const hint = isOurs
    ? DEPLOY_HINT
    : 'Install it there, or set "module: deltaship" and run "deltaship module --deploy".';
  if (having.length > 0) report.add('ok', `The ${module} update module is on ${plural(having.length, 'device')}.`);
  if (lacking.length > 0) {
    const message = `The ${module} update module is missing on ${nameDevices(lacking)}.`;
    report.add(lacking.length === devices.length ? 'error' : 'warning', message, hint);
  }
  if (unknown.length > 0)
    report.add(
      'warning',
      `The ${module} update module may be missing on ${nameDevices(unknown)}, as no module is reported there.`,
      hint,
    );
  const newest = isOurs ? (await readOwnModule()).number : 0;
  const older = having.filter((device) => (readNumber(device) ?? 1) < newest);
  if (older.length > 0)
    report.add(
      'warning',
      `The module is older than version ${newest} on ${nameDevices(older)}, so deltas are larger there.`,
      DEPLOY_HINT,
    );
}

function nameDevices(devices: Inventory[]): string {
  const names = devices.map((device) => readAttribute(device, HOSTNAME)?.toString() ?? device.id);
  return `${plural(devices.length, 'device')} (${listSome(names)})`;
}
