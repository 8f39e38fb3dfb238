import { formatBytes } from '../../core/wording.ts';
import type { DeploymentListing, DeviceListing, ServerOptions, ServerRelease, TargetOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { serverFlags, targetFlags } from '../flags/server.ts';
import { tables } from '../format/table.ts';

export const devicesCommand: Command<ServerOptions & TargetOptions, DeviceListing[]> = {
  name: 'devices',
  summary: 'List the accepted devices, and the versions that they report.',
  example: 'deltaship devices -g production',
  operands: [],
  flags: { ...serverFlags, ...targetFlags },
  run: async (options, context) => (await import('../../index.ts')).listDevices(options, context),
  present(devices) {
    const versions = (inventory: object): string[] =>
      Object.entries(inventory).flatMap(
        ([key, value]) => /^(?:[^.]+\.(?=.*\.))?(.+)\.version$/.exec(key)?.[1]?.concat(` ${value}`) ?? [],
      );
    const rows = devices.map(({ id, group, inventory }) => [
      id,
      group ?? '',
      String(inventory.device_type ?? ''),
      versions(inventory).join(', '),
    ]);
    return tables([['Id', 'Group', 'Type', 'Runs'], ...rows]);
  },
};

export const releasesCommand: Command<ServerOptions & { name?: string }, ServerRelease[]> = {
  name: 'releases',
  summary: "List the server's releases and their artifacts.",
  example: 'deltaship releases shop',
  operands: [{ key: 'name', name: 'NAME', description: "Any part of a release's name.", optional: true }],
  flags: serverFlags,
  run: async (options, context) => (await import('../../index.ts')).listReleases(options, context),
  present(releases) {
    const rows = releases.flatMap(({ name, tags, artifacts }) =>
      artifacts.map(({ bytes = 0, deviceTypes }) => [
        name,
        formatBytes(bytes),
        deviceTypes.join(', '),
        tags.join(', '),
      ]),
    );
    return tables([['Release', 'Size', 'Device types', 'Tags'], ...rows]);
  },
};

const STATUSES = ['open', 'pending', 'inprogress', 'finished'] as const;

export const deploymentsCommand: Command<ServerOptions & { status?: (typeof STATUSES)[number] }, DeploymentListing[]> =
  {
    name: 'deployments',
    summary: "List the server's deployments, newest first. One that is finished need not have succeeded.",
    example: 'deltaship deployments --status open',
    operands: [],
    flags: {
      ...serverFlags,
      status: {
        long: 'status',
        kind: 'text',
        value: 'STATUS',
        choices: STATUSES,
        description: 'List only these. Open ones are pending or in progress.',
      },
    },
    run: async (options, context) => (await import('../../index.ts')).listDeployments(options, context),
    present(deployments) {
      const rows = deployments.map(({ id, artifact, status, devices, created }) => [
        id,
        artifact,
        status,
        String(devices ?? ''),
        created?.slice(0, 16) ?? '',
      ]);
      return tables([['Id', 'Artifact', 'Status', 'Devices', 'Created'], ...rows]);
    },
  };
