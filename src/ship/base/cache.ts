import type { RecordCache } from '../../cache/records.ts';
import type { BaseSource } from './source.ts';

/** Makes the base source of the cache's records. It has no artifacts, as the layers are in the blob store. */
export function cacheSource(records: RecordCache): BaseSource {
  return {
    label: 'the cache',
    isRemote: false,
    list: async (version) => (await records.readVersion(version)).map((record) => ({ record })),
  };
}
