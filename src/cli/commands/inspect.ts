import { formatBytes, plural } from '../../core/wording.ts';
import type { Inspection } from '../../index.ts';
import type { Command } from '../command.ts';
import { table } from '../format/table.ts';

export const inspectCommand: Command<{ file: string }, Inspection> = {
  name: 'inspect',
  summary: 'Check a Mender artifact against its checksums, and show what it holds.',
  example: 'deltaship inspect shop-1.1.0-linux-arm64.mender',
  operands: [{ key: 'file', name: 'ARTIFACT', description: 'An artifact from any tool.' }],
  flags: {},
  run: async ({ file }, context) => (await import('../../index.ts')).inspect(file, context),
  present(artifact) {
    const section = (title: string, lines: string[]): string[][] =>
      lines.map((line, index) => [index === 0 ? title : '', line]);
    const pairs = (values: object): string[] => Object.entries(values).map(([key, value]) => `${key} = ${value}`);
    return table([
      ['Name', artifact.name],
      ['Module', artifact.type ?? 'none'],
      ['Device types', artifact.deviceTypes.join(', ')],
      ['Size', `${formatBytes(artifact.bytes)}, data compression ${artifact.compression}`],
      ['Signature', artifact.signed ? 'present, not checked' : 'none'],
      ...section('Provides', pairs(artifact.provides)),
      ...section('Depends', pairs(artifact.depends)),
      ...section('Clears', artifact.clears),
      ...section('Scripts', artifact.scripts),
      ...section(
        'Files',
        artifact.files.map(({ name, size }) => `${name} (${formatBytes(size)})`),
      ),
      ...section(
        'Images',
        artifact.record?.images.map(({ tag, layers }) => `${tag} (${plural(layers.length, 'layer')})`) ?? [],
      ),
    ]);
  },
};
