import { readArtifactHead } from '../../artifact/reader.ts';
import { Memo } from '../../core/memo.ts';
import type { GitHubClient } from '../../github/client.ts';
import type { Chunks } from '../../io/content.ts';
import { readRecord } from '../../payload/record.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';
import { parseVersion } from '../../version/version.ts';
import type { Application } from '../application.ts';
import { isRecordOf } from '../application.ts';
import { toUnreadableEntry } from './errors.ts';
import type { BaseEntry, BaseSource, UnreadableEntry } from './source.ts';

/** Lists our artifacts among the assets of a version's GitHub Release. Only the start of each is downloaded. */
export async function listReleasedArtifacts(
  client: GitHubClient,
  version: string,
  tagPrefix = '',
): Promise<(ShippedArtifact | UnreadableEntry)[]> {
  if (!parseVersion(version)) return [];
  const release =
    (await client.findRelease(`${tagPrefix}v${version}`)) ?? (await client.findRelease(tagPrefix + version));
  const artifacts: (ShippedArtifact | UnreadableEntry)[] = [];
  for (const asset of release?.assets.filter(({ name }) => name.endsWith('.mender')) ?? []) {
    const label = `${asset.name} of the GitHub Release ${release?.tag}`;
    const open = (): Chunks => client.download(asset);
    try {
      const record = readRecord((await readArtifactHead(open(), label)).metaData, label);
      if (record?.version === version) artifacts.push({ label, record, open });
    } catch (error) {
      artifacts.push(toUnreadableEntry(error));
    }
  }
  return artifacts;
}

/** Makes the base source of a repository's GitHub Releases. */
export function githubSource(
  client: GitHubClient,
  application: Application,
  tagPrefix: string | undefined,
): BaseSource {
  const found = new Memo<BaseEntry[]>();
  const lookUp = async (version: string): Promise<BaseEntry[]> =>
    (await listReleasedArtifacts(client, version, tagPrefix)).filter(
      ({ record }) => !record || isRecordOf(record, application),
    );
  return { label: 'the GitHub Release', isRemote: true, list: (version) => found.get(version, () => lookUp(version)) };
}
