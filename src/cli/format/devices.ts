import { plural } from '../../core/wording.ts';
import type { DeviceListing } from '../../index.ts';
import { shortenVersion } from '../../ship/edit-loop.ts';
import { formatTables } from './table.ts';

const SECONDS = { day: 86_400, hour: 3600, minute: 60 };

/** Formats a line for each device, and then how many run each release. */
export function formatDevices(devices: DeviceListing[]): string[] {
  const rows = devices.map(({ id, hostname, group, inventory, releases = [], lastSeen }) => [
    id,
    hostname ?? '',
    group ?? '',
    String(inventory.device_type ?? ''),
    shortenVersion(releases.join(', ')),
    lastSeen ? formatAge(Date.now() - Date.parse(lastSeen)) : 'never',
  ]);
  const totals = new Map<string, number>();
  for (const { releases } of devices) {
    for (const release of releases?.length ? releases : ['(not reported)'])
      totals.set(release, (totals.get(release) ?? 0) + 1);
  }
  const counted = [...totals]
    .sort(([, a], [, b]) => b - a)
    .map(([release, count]) => [shortenVersion(release), String(count)]);
  return formatTables(
    [['Id', 'Hostname', 'Group', 'Type', 'Release', 'Last seen'], ...rows],
    [['Release', 'Devices'], ...counted],
  );
}

function formatAge(milliseconds: number): string {
  const [unit, seconds] = Object.entries(SECONDS).find(([, length]) => milliseconds >= 1000 * length) ?? [];
  return unit && seconds ? `${plural(Math.floor(milliseconds / 1000 / seconds), unit)} ago` : 'just now';
}
