import { DeltashipError } from '../core/errors.ts';
import { findNearestName } from '../core/spelling.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerArtifact, ServerRelease } from '../mender/release.ts';

/** Lists the artifacts of a release on the server, and the deltas to it, which have releases of their own. */
export async function listReleaseArtifacts(client: MenderClient, name: string): Promise<ServerArtifact[]> {
  const prefix = `${name}-from-`;
  const [release, others] = await Promise.all([client.release(name), client.releases(prefix)]);
  const deltas = others.filter((other) => other.name.startsWith(prefix)).flatMap(({ artifacts }) => artifacts);
  const isOurs = ({ depends }: ServerArtifact): boolean => Object.keys(depends).some((key) => key.endsWith('.images'));
  return [...(release?.artifacts ?? []), ...deltas.filter(isOurs)];
}

/** Lists the artifacts of a release as `listReleaseArtifacts` does, and fails if the server has none. */
export async function requireRelease(
  client: MenderClient,
  name: string,
): Promise<[ServerArtifact, ...ServerArtifact[]]> {
  const [first, ...others] = await listReleaseArtifacts(client, name);
  if (first) return [first, ...others];
  const meant = findMeantRelease(name, await client.releases());
  throw new DeltashipError(
    'MENDER_FAILED',
    `The server has no release named ${name}.${meant ? ` Did you mean ${meant}?` : ''}`,
    'See "deltaship releases" for those that it has.',
  );
}

/** Finds the release that a version alone stands for, or else the one whose name is nearest. */
function findMeantRelease(written: string, releases: ServerRelease[]): string | undefined {
  // A delta's own release stands for the release that it leads to.
  const names = [...new Set(releases.map(({ name }) => name.replace(/-from-\d.*/, '')))];
  const withVersion = names.filter((name) => name.endsWith(`-${written.replace(/^v/, '')}`));
  return withVersion.length === 1 ? withVersion[0] : findNearestName(written, names);
}
