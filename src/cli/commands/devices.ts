import type { DeviceListing, ServerOptions, TargetOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { serverFlags, targetFlags } from '../flags/server.ts';
import { formatTables } from '../format/table.ts';

/** The command that lists devices and the versions that they report. */
export const devicesCommand: Command<ServerOptions & TargetOptions, DeviceListing[]> = {
  name: 'devices',
  summary: 'List the accepted devices, and the versions that they report.',
  example: 'deltaship devices -g production',
  operands: [],
  flags: { ...serverFlags, ...targetFlags },
  run: async (options, context) => (await import('../../index.ts')).listDevices(options, context),
  format(devices) {
    // "rootfs-image.shop.version" is shown as "shop", and "rootfs-image.version" as "rootfs-image".
    const listVersions = (inventory: object): string[] =>
      Object.entries(inventory).flatMap(
        ([key, value]) => /^(?:[^.]+\.(?=.*\.))?(.+)\.version$/.exec(key)?.[1]?.concat(` ${value}`) ?? [],
      );
    const rows = devices.map(({ id, group, inventory }) => [
      id,
      group ?? '',
      String(inventory.device_type ?? ''),
      listVersions(inventory).join(', '),
    ]);
    return formatTables([['Id', 'Group', 'Type', 'Runs'], ...rows]);
  },
};
