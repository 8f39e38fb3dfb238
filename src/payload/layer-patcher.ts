import { settleAll } from '../core/concurrency.ts';
import type { Logger } from '../core/logger.ts';
import { Memo } from '../core/memo.ts';
import type { Codec } from '../delta/codec.ts';
import { encodePatch, indexLayer } from '../delta/encode.ts';
import type { SizedFile } from '../delta/joined-files.ts';
import type { LayerIndex } from '../delta/matcher/layer-index.ts';
import {
  chooseSources,
  measureSimilarity,
  type Similarity,
  type SourceChoice,
} from '../delta/matcher/source-choice.ts';
import type { WorkerPool } from '../delta/worker-pool.ts';
import { type Digest, digestToHex, type StoredBlob } from '../image/image.ts';
import { measureCompressedSize } from '../io/compress.ts';
import { fileContent } from '../io/content.ts';
import type { Compression } from '../io/decompress.ts';
import type { Scratch } from '../io/scratch.ts';
import type { Base } from './base.ts';
import type { LayerTransfer, Patch } from './layer-transfer.ts';

/** The layers of a base that patches may copy from. */
export interface PatchSources {
  base: Pick<Base, 'layer'>;
  /** Sets of the base's layers. All patches of one call copy from the same set, the one that matches best. */
  groups: Digest[][];
  sourcesPerLayer: number;
  /** Default: `vcdiff`. */
  codec?: Codec;
}

interface IndexedLayer extends LayerIndex {
  digest: Digest;
}

/**
 * If this much of a layer, and a twentieth of it, matches no likely source, the base's other layers are searched too.
 */
const MIN_UNMATCHED_BYTES = 64 * 1024;
/** About what it costs to tell the device where a patch's sources are. */
const POINTER_BYTES = 256;

/**
 * Turns new layers into patches. It chooses what each is patched from by content, and keeps a patch only where that is
 * smaller than the layer.
 */
export class LayerPatcher {
  readonly #pool: WorkerPool;
  readonly #scratch: Scratch;
  readonly #log: Logger;
  readonly #compression: Compression;
  readonly #releaseLayers: ReadonlySet<Digest>;
  readonly #indexes = new Memo<IndexedLayer>();
  readonly #similarities = new Memo<Similarity<IndexedLayer>>();
  readonly #checks: Promise<void>[] = [];
  readonly #patches = new Memo<Patch | undefined>();

  /** `releaseLayers` are those of the new release. */
  constructor(
    releaseLayers: Iterable<Digest>,
    compression: Compression,
    { pool, scratch, log }: { pool: WorkerPool; scratch: Scratch; log: Logger },
  ) {
    this.#log = log;
    this.#releaseLayers = new Set(releaseLayers);
    this.#compression = compression;
    this.#pool = pool;
    this.#scratch = scratch;
  }

  /** Starts to fetch and index the base's layers that the release no longer has, while the new ones are fetched. */
  prefetch(base: Base): void {
    const old = new Set(base.images.flatMap(({ diffIds }) => diffIds));
    if ([...this.#releaseLayers].every((diffId) => old.has(diffId))) return;
    for (const diffId of old) {
      if (!this.#releaseLayers.has(diffId)) this.#index(diffId, () => base.layer(diffId)).catch(() => {});
    }
  }

  /**
   * Waits until every patch so far is proven to rebuild its layer. The checks run while the patches are packed, so
   * nothing made of them may be kept before this returns.
   */
  async awaitChecks(): Promise<void> {
    await settleAll(this.#checks);
  }

  /** Turns layers that would ship whole into patches. `group` is the index of the set that they copy from. */
  async patch(
    transfers: LayerTransfer[],
    sources: PatchSources,
  ): Promise<{ group: number; transfers: LayerTransfer[] }> {
    const blobs = transfers.flatMap((transfer) => (transfer.how === 'whole' ? [transfer.blob] : []));
    if (blobs.length === 0) return { group: -1, transfers };
    // What a new layer holds has usually come from one that the release no longer has, or is an old layer that moved.
    const isLikely = (diffId: Digest): boolean =>
      !this.#releaseLayers.has(diffId) || blobs.some(({ digest }) => digest === diffId);
    let best = await this.#choose(blobs, { ...sources, groups: sources.groups.map((group) => group.filter(isLikely)) });
    const isPoorlyMatched = ({ size }: StoredBlob, index: number): boolean =>
      (best.choices[index]?.unmatchedBytes ?? size) > Math.max(MIN_UNMATCHED_BYTES, size / 20);
    if (blobs.some(isPoorlyMatched)) {
      best = await this.#choose(blobs, sources);
    }
    const patched = transfers.map(async (transfer): Promise<LayerTransfer> => {
      if (transfer.how !== 'whole') return transfer;
      const patch = await this.#encode(transfer.blob, best.choices[blobs.indexOf(transfer.blob)], sources.codec);
      return patch ? { ...transfer, how: 'patch', patch } : transfer;
    });
    return { group: best.group, transfers: await settleAll(patched) };
  }

  async #choose(
    blobs: StoredBlob[],
    { base, groups, sourcesPerLayer }: PatchSources,
  ): Promise<{ group: number; choices: SourceChoice<IndexedLayer>[] }> {
    const chooseFor = async (blob: StoredBlob, group: Digest[]): Promise<SourceChoice<IndexedLayer>> => {
      const target = this.#index(blob.digest, async () => blob);
      const candidates = (group.includes(blob.digest) ? [blob.digest] : [...new Set(group)]).map((diffId) =>
        this.#similarities.get(`${blob.digest} ${diffId}`, async () => {
          const both = await settleAll([target, this.#index(diffId, () => base.layer(diffId))]);
          return measureSimilarity(...both);
        }),
      );
      const [indexed, similarities] = await Promise.all([target, settleAll(candidates)]);
      return chooseSources(indexed, similarities, sourcesPerLayer);
    };
    const byGroup = await settleAll(groups.map((group) => settleAll(blobs.map((blob) => chooseFor(blob, group)))));
    const scores = byGroup.map((choices) =>
      choices.reduce((sum, { bytes, sources }) => sum + bytes + sources.length, 0),
    );
    const group = scores.indexOf(Math.max(...scores));
    return { group, choices: byGroup[group] ?? [] };
  }

  #index(digest: Digest, load: () => Promise<StoredBlob>): Promise<IndexedLayer> {
    return this.#indexes.get(digest, async () => ({ ...(await indexLayer(await load(), this.#pool)), digest }));
  }

  async #encode(
    blob: StoredBlob,
    choice: SourceChoice<IndexedLayer> | undefined,
    codec: Codec = 'vcdiff',
  ): Promise<Patch | undefined> {
    if (!choice?.sources.length) return undefined;
    const compression = this.#compression;
    const sources = choice.sources.map(({ digest }) => digest);
    return this.#patches.get([codec, blob.digest, ...sources].join(' '), async () => {
      const target = await this.#index(blob.digest, async () => blob);
      const request = { target, sha256: digestToHex(blob.digest), sources: choice.sources, compression };
      const progress = this.#log.progress(`Patching ${request.sha256.slice(0, 12)}`, blob.size, 'bytes');
      const encoding = encodePatch(codec, { ...request, scratch: this.#scratch, progress }, this.#pool);
      const patch = await encoding.finally(() => progress.end());
      // Compressing a layer only to learn its size is slow, so it is done only where the patch's gain is in doubt.
      if (patch.isGainInDoubt) {
        const measure = ({ path, size }: SizedFile): Promise<number> =>
          measureCompressedSize(fileContent(path, size), compression);
        const [asPatch, asLayer] = await settleAll([measure(patch), measure(blob)]);
        if (asPatch + POINTER_BYTES >= asLayer) return undefined;
      }
      const check = patch.check();
      check.catch(() => {});
      this.#checks.push(check);
      return { path: patch.path, size: patch.size, sources, codec };
    });
  }
}
