import { settleAll } from '../../core/in-order.ts';
import { Memo } from '../../core/memo.ts';
import type { Digest, Layer, StoredBlob } from '../../image/image.ts';
import { parsePlatform } from '../../image/platform.ts';
import { parseReference } from '../../image/reference.ts';
import { readChunks } from '../../io/content.ts';
import type { Base } from '../../payload/base.ts';
import type { Patch } from '../../payload/layer-transfer.ts';
import { computeImagesDigest, layerSizes, type ReleaseRecord } from '../../payload/record.ts';
import { type ShippedArtifact, unpackLayers } from '../../payload/unpack.ts';
import type { Workspace } from '../workspace.ts';
import { isSourceFailure, layerUnavailable } from './errors.ts';

/** A place that knows of earlier releases. */
export interface BaseSource {
  /** Follows "from" in the log. */
  place: string;
  /** Its artifacts are a download, which costs more than a layer from a registry. */
  isRemote?: boolean;
  /** What it has of a version: artifacts, or else only their records. */
  entriesOf(version: string): Promise<(ShippedArtifact | { record: ReleaseRecord })[]>;
}

export function archiveOfFiles(place: string, files: ShippedArtifact[]): BaseSource {
  return { place, entriesOf: async (version) => files.filter(({ record }) => record.version === version) };
}

/** What earlier releases shipped, and their layers, each from the first place that has it. */
export class History {
  readonly #archives: BaseSource[];
  readonly #atHand: Map<Digest, Layer>;
  readonly #workspace: Workspace;
  readonly #layers = new Memo<StoredBlob>();
  readonly #unpacked = new Memo<Map<Digest, Patch>>();

  /** `atHand` are layers that can be had without any archive: those of the new release. */
  constructor(archives: BaseSource[], atHand: Layer[], workspace: Workspace) {
    this.#archives = archives;
    this.#atHand = new Map(atHand.map((layer) => [layer.diffId, layer]));
    this.#workspace = workspace;
  }

  async find(version: string, images?: string): Promise<{ record: ReleaseRecord; place: string } | undefined> {
    for (const { place, entriesOf } of this.#archives) {
      const entry = (await entriesOf(version)).find(({ record }) => !images || computeImagesDigest(record) === images);
      if (entry) return { record: entry.record, place };
    }
    return undefined;
  }

  baseOf(record: ReleaseRecord): Base {
    return {
      version: record.version,
      imagesDigest: computeImagesDigest(record),
      images: record.images.map(({ tag, layers }) => ({ tag, diffIds: layers.map(({ diffId }) => diffId) })),
      sizes: layerSizes(record),
      recorded: true,
      layer: (diffId) => this.#layer(record, diffId, []),
    };
  }

  /** Puts an artifact's whole layers and its configurations into the store, and gives its patches. */
  unpack(artifact: ShippedArtifact): Promise<Map<Digest, Patch>> {
    const { store, scratch } = this.#workspace;
    return this.#unpacked.get(artifact.label, () => unpackLayers(artifact, store, scratch));
  }

  /** `later` are the versions whose deltas led here. */
  #layer(record: ReleaseRecord, diffId: Digest, later: string[]): Promise<StoredBlob> {
    const fromArchives = (isRemote: boolean): (() => Promise<StoredBlob | undefined>)[] =>
      this.#archives
        .filter((each) => !each.isRemote !== isRemote)
        .map((each) => () => this.#fromArchive(each, record, diffId, later));
    return this.#layers.get([...later, record.version, computeImagesDigest(record), diffId].join(' '), async () => {
      const attempts = [
        () => this.#workspace.store.find(diffId),
        () => this.#atHand.get(diffId)?.load(),
        ...fromArchives(false),
        () => this.#fromRegistry(record, diffId),
        ...fromArchives(true),
      ];
      const failures: unknown[] = [];
      for (const attempt of attempts) {
        try {
          const blob = await attempt();
          if (blob) return blob;
        } catch (error) {
          if (!isSourceFailure(error)) throw error;
          failures.push(error);
        }
      }
      throw layerUnavailable(diffId, failures);
    });
  }

  async #fromRegistry(record: ReleaseRecord, diffId: Digest): Promise<StoredBlob | undefined> {
    const origin = record.images.find(
      (image) => image.origin && image.layers.some((layer) => layer.diffId === diffId),
    )?.origin;
    if (!origin) return undefined;
    const image = await this.#workspace.sources.fromRegistry(parseReference(origin), parsePlatform(record.platform));
    return image.layers.find((layer) => layer.diffId === diffId)?.load();
  }

  /** An artifact holds a layer whole or as a patch, or leaves it to its own base. */
  async #fromArchive(
    archive: BaseSource,
    record: ReleaseRecord,
    diffId: Digest,
    later: string[],
  ): Promise<StoredBlob | undefined> {
    const { store, scratch, pool } = this.#workspace;
    const entries = await archive.entriesOf(record.version);
    const fitting = entries.filter(
      (each): each is ShippedArtifact =>
        'open' in each && computeImagesDigest(each.record) === computeImagesDigest(record),
    );
    const artifact = fitting.find((each) => !each.record.base) ?? fitting[0];
    if (!artifact || later.includes(record.version)) return undefined;
    const patch = (await this.unpack(artifact)).get(diffId);
    const whole = await store.find(diffId);
    const { base } = artifact.record;
    const older = !whole && base && (await this.find(base.version, base.images));
    if (!older) return whole;

    const olderLayer = (id: Digest): Promise<StoredBlob> => this.#layer(older.record, id, [...later, record.version]);
    if (!patch) return olderLayer(diffId);
    const sources = await settleAll(patch.sources.map(olderLayer));
    const output = scratch.newPath();
    await pool.run('applyPatch', { patch, sources, size: layerSizes(record).get(diffId) ?? 0, output });
    return store.put(diffId, readChunks(output), `Layer ${diffId}, as rebuilt from ${artifact.label},`);
  }
}
