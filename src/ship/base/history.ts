import { readFile } from 'node:fs/promises';
import { settleAll } from '../../core/concurrency.ts';
import { DeltashipError } from '../../core/errors.ts';
import { Memo } from '../../core/memo.ts';
import type { Digest, Layer, StoredBlob } from '../../image/image.ts';
import { parsePlatform } from '../../image/platform.ts';
import { parseReference } from '../../image/reference.ts';
import { readChunks } from '../../io/content.ts';
import type { Base } from '../../payload/base.ts';
import { computeImagesDigest, layerSizes, type ReleaseRecord } from '../../payload/record.ts';
import { type ShippedArtifact, type UnpackedArtifact, unpackLayers } from '../../payload/unpack.ts';
import type { ShippedImage, ShippedProject } from '../../payload/update-module.ts';
import type { Workspace } from '../workspace.ts';
import { endsJob, type FetchAttempt, fetchFromAny, tryInTurn } from './attempts.ts';
import { layerUnavailable, toUnreadableEntry } from './errors.ts';
import { ProjectHistory } from './project-history.ts';
import type { BaseEntry, BaseSource } from './source.ts';

/** What earlier releases shipped: their records and their layers, each from the first place that has it. */
export class ReleaseHistory {
  readonly #baseSources: BaseSource[];
  readonly #releaseLayers: Map<Digest, Layer>;
  readonly #workspace: Workspace;
  readonly #projects: ProjectHistory;
  readonly #listed = new Memo<BaseEntry[]>();
  readonly #layers = new Memo<StoredBlob>();
  readonly #unpacked = new Memo<UnpackedArtifact>();
  readonly #shipped = new Memo<ShippedProject>();

  /** `releaseLayers` are those of the new release. An earlier release that shares one needs no source for it. */
  constructor(baseSources: BaseSource[], releaseLayers: Layer[], workspace: Workspace) {
    this.#baseSources = baseSources;
    this.#releaseLayers = new Map(releaseLayers.map((layer) => [layer.diffId, layer]));
    this.#workspace = workspace;
    this.#projects = new ProjectHistory(this, baseSources, workspace);
  }

  /** Finds a version's record, and says which source had it. With `imagesDigest`, only a record of that digest counts. */
  async findRecord(
    version: string,
    imagesDigest?: string,
  ): Promise<{ record: ReleaseRecord; source: string } | undefined> {
    // Records of one digest are as good as each other, so then no server is asked for one that is at hand.
    const sources = imagesDigest
      ? this.#baseSources.toSorted((a, b) => Number(a.isRemote) - Number(b.isRemote))
      : this.#baseSources;
    for (const source of sources) {
      for (const { record } of await this.#list(source, version)) {
        if (record && (!imagesDigest || computeImagesDigest(record) === imagesDigest))
          return { record, source: source.label };
      }
    }
    return undefined;
  }

  /** Makes a base of a record. Its layers are fetched only when they are asked for. */
  openBase(record: ReleaseRecord): Base {
    return {
      version: record.version,
      imagesDigest: computeImagesDigest(record),
      images: record.images.map(({ tag, layers }) => ({ tag, diffIds: layers.map(({ diffId }) => diffId) })),
      sizes: layerSizes(record),
      isConfirmed: true,
      layer: (diffId) => this.#fetchLayer(record, diffId, []),
      fetchFiles: () => this.#projects.fetchFiles(record),
    };
  }

  /** Puts an artifact's whole layers and its configurations into the blob store, and gives the rest. */
  unpack(artifact: ShippedArtifact): Promise<UnpackedArtifact> {
    const { store, scratch } = this.#workspace;
    return this.#unpacked.get(artifact.label, () => unpackLayers(artifact, store, scratch));
  }

  /** Gives the Compose project that an artifact installs, with its files proven against its record. */
  readProject(artifact: ShippedArtifact): Promise<ShippedProject> {
    return this.#shipped.get(artifact.label, () => this.#projects.read(artifact));
  }

  /** Lists a source's artifacts of a version, the full ones first, as the base of any delta may be gone. */
  async listArtifacts(source: BaseSource, version: string): Promise<ShippedArtifact[]> {
    return (await this.#list(source, version))
      .filter((each): each is ShippedArtifact => 'open' in each)
      .sort((a, b) => Number(a.record.base !== null) - Number(b.record.base !== null));
  }

  /** Gives the images that an artifact installs. Layers that it does not hold are fetched when they are asked for. */
  async openImages(artifact: ShippedArtifact): Promise<ShippedImage[]> {
    await this.unpack(artifact);
    const { layer } = this.openBase(artifact.record);
    const images = artifact.record.images.map(async ({ tag, config, origin, layers }): Promise<ShippedImage> => {
      const stored = await this.#workspace.store.find(config);
      if (!stored)
        throw new DeltashipError('USAGE', `${artifact.label} does not hold ${tag}.`, 'Give the images instead.');
      const loadable = layers.map(({ diffId }) => ({ diffId, load: () => layer(diffId) }));
      return { tag, origin, configDigest: config, config: await readFile(stored.path), layers: loadable };
    });
    return settleAll(images);
  }

  /** Lists what a source has of a version, and warns once of what cannot be read, be it the whole source. */
  #list(source: BaseSource, version: string): Promise<BaseEntry[]> {
    return this.#listed.get(`${source.label} ${version}`, async () => {
      const entries = await source.list(version).catch((error: unknown) => {
        if (endsJob(error, source)) throw error;
        return [toUnreadableEntry(error)];
      });
      for (const entry of entries) {
        if (entry.record) continue;
        const { message, hint } = entry.failure;
        this.#workspace.log.warn(`A record of ${version} could not be had from ${source.label}. ${message} ${hint}`);
      }
      return entries;
    });
  }

  /**
   * Fetches a layer from the cheapest place that has it. A delta may leave the layer to its own base, and that to another.
   * `visited` lists the versions passed on that way, so that two deltas between the same releases make no loop.
   */
  #fetchLayer(record: ReleaseRecord, diffId: Digest, visited: string[]): Promise<StoredBlob> {
    const fromSources = (isRemote: boolean): FetchAttempt<StoredBlob>[] =>
      this.#baseSources
        .filter((source) => source.isRemote === isRemote)
        .map((source) => ({ source, fetch: () => this.#fetchFromSource(source, record, diffId, visited) }));
    return this.#layers.get([...visited, record.version, computeImagesDigest(record), diffId].join(' '), async () => {
      const { found: blob, failures } = await tryInTurn([
        { fetch: () => this.#workspace.store.find(diffId) },
        { fetch: () => this.#releaseLayers.get(diffId)?.load() },
        ...fromSources(false),
        { fetch: () => this.#fetchFromRegistry(record, diffId) },
        ...fromSources(true),
      ]);
      if (blob) return blob;
      throw layerUnavailable(diffId, failures);
    });
  }

  async #fetchFromRegistry(record: ReleaseRecord, diffId: Digest): Promise<StoredBlob | undefined> {
    const origin = record.images.find(
      (image) => image.origin && image.layers.some((layer) => layer.diffId === diffId),
    )?.origin;
    if (!origin) return undefined;
    const image = await this.#workspace.imageSources.fromRegistry(
      parseReference(origin),
      parsePlatform(record.platform),
    );
    return image.layers.find((layer) => layer.diffId === diffId)?.load();
  }

  /** Tries a source's artifacts of a release in turn. */
  async #fetchFromSource(
    source: BaseSource,
    record: ReleaseRecord,
    diffId: Digest,
    visited: string[],
  ): Promise<StoredBlob | undefined> {
    if (visited.includes(record.version)) return undefined;
    const artifacts = (await this.listArtifacts(source, record.version)).filter(
      (each) => computeImagesDigest(each.record) === computeImagesDigest(record),
    );
    return fetchFromAny(source, artifacts, (artifact) => this.#fetchFromArtifact(artifact, diffId, visited));
  }

  /** An artifact holds a layer whole or as a patch, or leaves it to its own base. */
  async #fetchFromArtifact(
    artifact: ShippedArtifact,
    diffId: Digest,
    visited: string[],
  ): Promise<StoredBlob | undefined> {
    const { store, scratch, pool } = this.#workspace;
    const { record } = artifact;
    const patch = (await this.unpack(artifact)).patches.get(diffId);
    const whole = await store.find(diffId);
    const { base } = record;
    const older = !whole && base && (await this.findRecord(base.version, base.images));
    if (!older) return whole;

    const fetchOlder = (id: Digest): Promise<StoredBlob> =>
      this.#fetchLayer(older.record, id, [...visited, record.version]);
    if (!patch) return fetchOlder(diffId);
    const sources = await settleAll(patch.sources.map(fetchOlder));
    const output = scratch.newPath();
    await pool.run('applyPatch', { patch, sources, size: layerSizes(record).get(diffId) ?? 0, output });
    return store.put(diffId, readChunks(output), `Layer ${diffId}, as rebuilt from ${artifact.label},`);
  }
}
