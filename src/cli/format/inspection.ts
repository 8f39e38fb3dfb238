import { formatBytes, plural } from '../../core/wording.ts';
import type { Inspection } from '../../index.ts';
import { formatTable } from './table.ts';

/** Formats what an artifact holds, as a table of headings and values. */
export function formatInspection(artifact: Inspection): string[] {
  const section = (title: string, lines: string[]): string[][] =>
    lines.map((line, index) => [index === 0 ? title : '', line]);
  const pairs = (values: object): string[] => Object.entries(values).map(([key, value]) => `${key} = ${value}`);
  return formatTable([
    ['Name', artifact.name],
    ['Module', artifact.type ?? 'none'],
    ['Device types', artifact.deviceTypes.join(', ')],
    ['Size', `${formatBytes(artifact.bytes)}, data compression ${artifact.compression}`],
    ...section('Codec', artifact.codec ? [artifact.codec] : []),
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
}
