import type { DeviceListing, ServerOptions, TargetOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { serverFlags, targetFlags } from '../flags/server.ts';
import { formatDevices } from '../format/devices.ts';

/** The command that lists devices and the versions that they report. */
export const devicesCommand: Command<ServerOptions & TargetOptions, DeviceListing[]> = {
  name: 'devices',
  summary: 'List the devices, and the releases that they run.',
  example: 'deltaship devices -g production',
  operands: [],
  flags: { ...serverFlags, ...targetFlags },
  run: async (options, context) => (await import('../../index.ts')).listDevices(options, context),
  format: formatDevices,
};
