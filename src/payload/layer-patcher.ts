import { settleAll } from '../core/in-order.ts';
import type { Logger } from '../core/logger.ts';
import { Memo } from '../core/memo.ts';
import type { SizedFile } from '../delta/joined-files.ts';
import {
  chooseSources,
  measureSimilarity,
  type Similarity,
  type SourceChoice,
} from '../delta/matcher/source-choice.ts';
import type { LayerIndex } from '../delta/matcher/survey.ts';
import { encodePatch, indexLayer } from '../delta/vcdiff/encoder.ts';
import type { WorkerPool } from '../delta/worker-pool.ts';
import { type Digest, digestToHex, type StoredBlob } from '../image/image.ts';
import { compressedSize } from '../io/compress.ts';
import { fileContent } from '../io/content.ts';
import type { Compression } from '../io/decompress.ts';
import type { Scratch } from '../io/scratch.ts';
import type { Base } from './base.ts';
import type { LayerTransfer, Patch } from './layer-transfer.ts';

export interface PatchSources {
  base: Base;
  /** Sets of the base's layers. All patches of one call draw on one of them. */
  groups: Digest[][];
  sourcesPerLayer: number;
}

interface SurveyedLayer extends LayerIndex {
  digest: Digest;
}

/** With this much of a layer, and a twentieth of it, in files of unknown origin, it is worth reading the layers that the release keeps, too. */
const WORTH_A_WIDER_LOOK = 64 * 1024;
/** About what it costs to tell the device where a patch's sources are. */
const POINTER_BYTES = 256;

/** Chooses what each new layer is patched from, by content, and keeps a patch only where it is the smaller. */
export class LayerPatcher {
  readonly #pool: WorkerPool;
  readonly #scratch: Scratch;
  readonly #log: Logger;
  readonly #compression: Compression;
  readonly #kept: ReadonlySet<Digest>;
  readonly #surveys = new Memo<SurveyedLayer>();
  readonly #likenesses = new Memo<Similarity<SurveyedLayer>>();
  readonly #checks: Promise<void>[] = [];
  readonly #patches = new Memo<Patch | undefined>();

  /** `releaseLayers` are those of the new release. */
  constructor(
    releaseLayers: Iterable<Digest>,
    compression: Compression,
    { pool, scratch, log }: { pool: WorkerPool; scratch: Scratch; log: Logger },
  ) {
    this.#log = log;
    this.#kept = new Set(releaseLayers);
    this.#compression = compression;
    this.#pool = pool;
    this.#scratch = scratch;
  }

  /** Starts to fetch and read the layers that the release no longer has, so that this overlaps with fetching the new ones. */
  lookAhead(base: Base): void {
    const old = new Set(base.images.flatMap(({ diffIds }) => diffIds));
    if ([...this.#kept].every((diffId) => old.has(diffId))) return;
    for (const diffId of old) {
      if (!this.#kept.has(diffId)) this.#survey(diffId, () => base.layer(diffId)).catch(() => {});
    }
  }

  /** Patches are checked while they are packed. Nothing made of them may be kept until this has passed. */
  async checked(): Promise<void> {
    await settleAll(this.#checks);
  }

  /** Turns layers that would ship whole into patches, and says which group they draw on. */
  async patch(
    transfers: LayerTransfer[],
    sources: PatchSources,
  ): Promise<{ group: number; transfers: LayerTransfer[] }> {
    const blobs = transfers.flatMap((transfer) => (transfer.how === 'whole' ? [transfer.blob] : []));
    if (blobs.length === 0) return { group: -1, transfers };
    // What a new layer holds has usually come from one that the release no longer has, or is an old layer that moved.
    const isLikely = (diffId: Digest): boolean =>
      !this.#kept.has(diffId) || blobs.some(({ digest }) => digest === diffId);
    let best = await this.#choose(blobs, { ...sources, groups: sources.groups.map((group) => group.filter(isLikely)) });
    const isUnexplained = ({ size }: StoredBlob, index: number): boolean =>
      (best.choices[index]?.unmatchedBytes ?? size) > Math.max(WORTH_A_WIDER_LOOK, size / 20);
    if (blobs.some(isUnexplained)) {
      best = await this.#choose(blobs, sources);
    }
    const patched = transfers.map(async (transfer): Promise<LayerTransfer> => {
      if (transfer.how !== 'whole') return transfer;
      const patch = await this.#encode(transfer.blob, best.choices[blobs.indexOf(transfer.blob)]);
      return patch ? { ...transfer, how: 'patch', patch } : transfer;
    });
    return { group: best.group, transfers: await settleAll(patched) };
  }

  async #choose(
    blobs: StoredBlob[],
    { base, groups, sourcesPerLayer }: PatchSources,
  ): Promise<{ group: number; choices: SourceChoice<SurveyedLayer>[] }> {
    const chooseFor = async (blob: StoredBlob, group: Digest[]): Promise<SourceChoice<SurveyedLayer>> => {
      const target = this.#survey(blob.digest, async () => blob);
      const candidates = (group.includes(blob.digest) ? [blob.digest] : [...new Set(group)]).map((diffId) =>
        this.#likenesses.get(`${blob.digest} ${diffId}`, async () => {
          const both = await settleAll([target, this.#survey(diffId, () => base.layer(diffId))]);
          return measureSimilarity(...(both as [SurveyedLayer, SurveyedLayer]));
        }),
      );
      const [surveyed, likenesses] = await Promise.all([target, settleAll(candidates)]);
      return chooseSources(surveyed, likenesses, sourcesPerLayer);
    };
    const byGroup = await settleAll(groups.map((group) => settleAll(blobs.map((blob) => chooseFor(blob, group)))));
    const scores = byGroup.map((choices) =>
      choices.reduce((sum, { bytes, sources }) => sum + bytes + sources.length, 0),
    );
    const group = scores.indexOf(Math.max(...scores));
    return { group, choices: byGroup[group] ?? [] };
  }

  #survey(digest: Digest, load: () => Promise<StoredBlob>): Promise<SurveyedLayer> {
    return this.#surveys.get(digest, async () => ({ ...(await indexLayer(await load(), this.#pool)), digest }));
  }

  async #encode(blob: StoredBlob, choice: SourceChoice<SurveyedLayer> | undefined): Promise<Patch | undefined> {
    if (!choice?.sources.length) return undefined;
    const compression = this.#compression;
    const sources = choice.sources.map(({ digest }) => digest);
    return this.#patches.get([blob.digest, ...sources].join(' '), async () => {
      const target = await this.#survey(blob.digest, async () => blob);
      const request = { target, sha256: digestToHex(blob.digest), sources: choice.sources, compression };
      const progress = this.#log.progress(`Patching ${request.sha256.slice(0, 12)}`, blob.size, 'bytes');
      const encoding = encodePatch({ ...request, output: this.#scratch.newPath(), progress }, this.#pool);
      const patch = await encoding.finally(() => progress.end());
      // Compressing a layer only to weigh it is slow, so it is done only where the patch's gain is in doubt.
      if (patch.copiedFromSource < blob.size / 2) {
        const weigh = ({ path, size }: SizedFile): Promise<number> =>
          compressedSize(fileContent(path, size), compression);
        const [asPatch = 0, asLayer = 0] = await settleAll([weigh(patch), weigh(blob)]);
        if (asPatch + POINTER_BYTES >= asLayer) return undefined;
      }
      const check = patch.check();
      check.catch(() => {});
      this.#checks.push(check);
      return { path: patch.path, size: patch.size, sources };
    });
  }
}
