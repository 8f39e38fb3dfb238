import { Memo } from '../../core/memo.ts';
import type { MenderClient } from '../../mender/client.ts';
import { readRecord } from '../../payload/record.ts';
import type { ShippedArtifact } from '../../payload/unpack.ts';
import { listReleaseArtifacts } from '../../rollout/deploy-release.ts';
import { isRecordOf, type Job } from '../job.ts';
import type { BaseSource } from './history.ts';

/** The server shows an artifact's meta-data, so a record costs no download. */
export function serverArchive(job: Job, client: MenderClient): BaseSource {
  const found = new Memo<ShippedArtifact[]>();
  async function lookUp(version: string): Promise<ShippedArtifact[]> {
    // A device may report anything as its version, but no release has a slash in its name.
    const artifacts = version.includes('/') ? [] : await listReleaseArtifacts(client, `${job.name}-${version}`);
    const sharesType = ({ deviceTypes }: { deviceTypes: string[] }): number =>
      Number(deviceTypes.some((type) => job.deviceTypes.includes(type)));
    return artifacts
      .sort((a, b) => sharesType(b) - sharesType(a))
      .flatMap(({ id, name, metaData }) => {
        const label = `${name} (${id}) on the Mender server`;
        const record = readRecord(metaData, label);
        return record?.version === version && isRecordOf(record, job)
          ? [{ label, record, open: () => client.downloadArtifact(id) }]
          : [];
      });
  }
  return {
    place: 'the Mender server',
    isRemote: true,
    entriesOf: (version) => found.get(version, () => lookUp(version)),
  };
}
