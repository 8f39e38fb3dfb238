import { Memo } from '../../core/memo.ts';
import type { MenderClient } from '../../mender/client.ts';
import type { ServerArtifact } from '../../mender/release.ts';
import { readRecord } from '../../payload/record.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';
import { listReleaseArtifacts } from '../../rollout/server-release.ts';
import type { Application } from '../application.ts';
import { isRecordOf } from '../application.ts';
import { toUnreadableEntry } from './errors.ts';
import type { BaseEntry, BaseSource } from './source.ts';

/** Makes the base source of the Mender server. It shows an artifact's meta-data, so a record costs no download. */
export function menderServerSource(client: MenderClient, application: Application): BaseSource {
  const found = new Memo<BaseEntry[]>();
  async function lookUp(version: string): Promise<BaseEntry[]> {
    // A device may report anything as its version, but no release has a slash in its name.
    const artifacts = version.includes('/') ? [] : await listReleaseArtifacts(client, `${application.name}-${version}`);
    const sharesType = ({ deviceTypes }: { deviceTypes: string[] }): number =>
      Number(deviceTypes.some((type) => application.deviceTypes.includes(type)));
    return artifacts
      .sort((a, b) => sharesType(b) - sharesType(a))
      .flatMap((stored): BaseEntry | [] => {
        try {
          return openStoredArtifact(client, stored) ?? [];
        } catch (error) {
          return toUnreadableEntry(error);
        }
      })
      .filter(({ record }) => !record || (record.version === version && isRecordOf(record, application)));
  }
  return {
    label: 'the Mender server',
    isRemote: true,
    list: (version) => found.get(version, () => lookUp(version)),
  };
}

/** Reads the record of an artifact on the server. Gives `undefined` for another tool's artifact. */
export function openStoredArtifact(
  client: MenderClient,
  { id, name, metaData }: ServerArtifact,
): ShippedArtifact | undefined {
  const label = `${name} (${id}) on the Mender server`;
  const record = readRecord(metaData, label);
  return record && { label, record, open: () => client.downloadArtifact(id) };
}
