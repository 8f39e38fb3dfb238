import { formatBytes } from '../../core/wording.ts';
import type { ShipResult } from '../../index.ts';
import { element, type Html, link, table } from '../html.ts';
import { formatShare } from './sizes.ts';

/** Formats the artifacts that a job built, or would build, and says where they went. */
export function formatArtifacts({ artifacts, planned, uploaded, githubRelease }: ShipResult): Html[] {
  if (planned)
    return table(
      ['Would build', 'Devices'],
      planned.map(({ name, devices }) => [name, devices]),
    );
  const full = artifacts.find(({ kind }) => kind === 'full');
  const rows = artifacts.map(({ name, base, bytes }) => [
    name,
    base ?? 'any device',
    formatBytes(bytes),
    ...(full ? [formatShare(bytes, full.bytes)] : []),
  ]);
  return [
    ...table(['Artifact', 'For', 'Size', ...(full ? ['Of full'] : [])], rows),
    ...(uploaded ? [] : [element('p', 'Not uploaded.')]),
    ...(githubRelease ? [element('p', 'Published as ', link(githubRelease.tag, githubRelease.url), '.')] : []),
  ];
}
