import { readArtifactHead } from '../../artifact/reader.ts';
import { Memo } from '../../core/memo.ts';
import type { GitHubClient } from '../../github/client.ts';
import type { Chunks } from '../../io/content.ts';
import { readRecord } from '../../payload/record.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';
import { parseVersion } from '../../version/version.ts';
import { isRecordOf, type Job } from '../job.ts';
import type { BaseSource } from './history.ts';

/** Our artifacts among the assets of a version's release. Of each, only the start is downloaded. */
export async function releasedArtifacts(
  client: GitHubClient,
  version: string,
  tagPrefix = '',
): Promise<ShippedArtifact[]> {
  if (!parseVersion(version)) return [];
  const release = (await client.release(`${tagPrefix}v${version}`)) ?? (await client.release(tagPrefix + version));
  const artifacts: ShippedArtifact[] = [];
  for (const asset of release?.assets.filter(({ name }) => name.endsWith('.mender')) ?? []) {
    const label = `${asset.name} of the GitHub Release ${release?.tag}`;
    const open = (): Chunks => client.download(asset);
    const record = readRecord((await readArtifactHead(open(), label)).metaData, label);
    if (record?.version === version) artifacts.push({ label, record, open });
  }
  return artifacts;
}

export function githubArchive(job: Job, client: GitHubClient): BaseSource {
  const found = new Memo<ShippedArtifact[]>();
  const lookUp = async (version: string): Promise<ShippedArtifact[]> =>
    (await releasedArtifacts(client, version, job.options.tagPrefix)).filter(({ record }) => isRecordOf(record, job));
  return {
    place: 'the GitHub Release',
    isRemote: true,
    entriesOf: (version) => found.get(version, () => lookUp(version)),
  };
}
