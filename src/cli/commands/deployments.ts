import type { DeploymentListing, ServerOptions } from '../../index.ts';
import type { Command } from '../command.ts';
import { serverFlags } from '../flags/server.ts';
import { formatTables } from '../format/table.ts';

const STATUSES = ['open', 'pending', 'inprogress', 'finished'] as const;

/** The command that lists the server's deployments. */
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
    format(deployments) {
      const rows = deployments.map(({ id, artifact, status, devices, created }) => [
        id,
        artifact,
        status,
        String(devices ?? ''),
        created?.slice(0, 16) ?? '',
      ]);
      return formatTables([['Id', 'Artifact', 'Status', 'Devices', 'Created'], ...rows]);
    },
  };
