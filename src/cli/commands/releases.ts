import { formatBytes } from '../../core/wording.ts';
import type { ServerOptions, ServerRelease } from '../../index.ts';
import type { Command } from '../command.ts';
import { serverFlags } from '../flags/server.ts';
import { formatTables } from '../format/table.ts';

/** The command that lists the server's releases. */
export const releasesCommand: Command<ServerOptions & { name?: string }, ServerRelease[]> = {
  name: 'releases',
  summary: "List the server's releases and their artifacts.",
  example: 'deltaship releases shop',
  operands: [{ key: 'name', name: 'NAME', description: "Any part of a release's name.", optional: true }],
  flags: serverFlags,
  run: async (options, context) => (await import('../../index.ts')).listReleases(options, context),
  format(releases) {
    const rows = releases.flatMap(({ name, tags, artifacts }) =>
      artifacts.map(({ bytes = 0, deviceTypes }) => [
        name,
        formatBytes(bytes),
        deviceTypes.join(', '),
        tags.join(', '),
      ]),
    );
    return formatTables([['Release', 'Size', 'Device types', 'Tags'], ...rows]);
  },
};
