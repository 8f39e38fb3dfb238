import * as z from 'zod/mini';
import { settleAll } from '../../core/concurrency.ts';
import { sum } from '../../core/sum.ts';
import type { Digest } from '../../image/image.ts';
import { measureCompressedSize } from '../../io/compress.ts';
import { fileContent } from '../../io/content.ts';
import { indexTar } from '../../io/tar-index.ts';
import type { Base } from '../../payload/base.ts';
import type { LayerTransfer } from '../../payload/layer-transfer.ts';
import { distinctTransfers } from '../../payload/leading-layers.ts';
import type { ShippedImage } from '../../payload/update-module.ts';
import type { BuiltArtifact } from '../artifact-builder.ts';
import type { Release } from '../resolve-release.ts';
import type { Workspace } from '../workspace.ts';
import type { Explanation } from './explanation.ts';
import { findHints, type LayerFindings } from './hints.ts';
import { findProjectHint, measureProjectFiles } from './project-costs.ts';

const LISTED_FILES = 10;

const historySchema = z.object({
  history: z.array(z.object({ created_by: z.optional(z.string()), empty_layer: z.optional(z.boolean()) })),
});

/**
 * Works out where a delta's bytes go, by layer and by file. `fullBytes` is the size of the full artifact, if one was
 * built.
 */
export async function explainDelta(
  { content, payload, base }: Pick<BuiltArtifact, 'content' | 'payload' | 'base'>,
  { images, files }: Pick<Release, 'images' | 'files'>,
  fullBytes: number | null,
  workspace: Workspace,
): Promise<Explanation> {
  const old = new Set(base?.images.flatMap(({ diffIds }) => diffIds));
  const instructions = new Map(images.flatMap(readInstructions));
  const measured = await settleAll(
    distinctTransfers(payload.transfers).map((transfer) =>
      measureLayer(transfer, base, old.has(transfer.diffId), workspace),
    ),
  );
  const project = await measureProjectFiles(payload, files);
  // All is measured with gzip. Scaled, the sizes hold for any compression, and leave out the artifact's own headers.
  const scale = Math.min(
    content.size / Math.max(project.bytes + sum(measured.map(({ gzipBytes }) => gzipBytes)), 1),
    1,
  );
  const projectBytes = Math.round(project.bytes * scale);
  const projectFiles = project.largest.map((file) => ({ ...file, bytes: Math.round(file.bytes * scale) }));
  const findings = measured.map(({ transfer: { diffId, size, how }, gzipBytes, costs, names }): LayerFindings => {
    const bytes = Math.round(gzipBytes * scale);
    const share = bytes / Math.max(sum(costs.map((cost) => cost.header + cost.data)), 1);
    return {
      layer: { diffId, instruction: instructions.get(diffId) ?? null, size, how: how === 'copy' ? 'kept' : how, bytes },
      isOnDevice: old.has(diffId),
      names,
      headerBytes: share * sum(costs.map(({ header }) => header)),
      files: costs
        .map(({ path, data }) => ({ path, layer: diffId, bytes: Math.round(share * data) }))
        .filter((file) => file.bytes > 0),
    };
  });
  return {
    bytes: content.size,
    fullBytes,
    pullBytes: sum(measured.map(({ pullBytes }) => pullBytes)),
    layers: findings.map(({ layer }) => layer),
    files: findings
      .flatMap(({ files }) => files)
      .sort((a, b) => b.bytes - a.bytes)
      .slice(0, LISTED_FILES),
    ...(projectFiles.length > 0 && { project: { bytes: projectBytes, files: projectFiles } }),
    hints: [...findProjectHint(payload, projectBytes, content.size), ...findHints(findings, content.size)],
  };
}

interface MeasuredLayer {
  transfer: LayerTransfer;
  gzipBytes: number;
  pullBytes: number;
  names: string[];
  costs: { path: string; header: number; data: number }[];
}

async function measureLayer(
  transfer: LayerTransfer,
  base: Base | undefined,
  isOnDevice: boolean,
  { pool }: Workspace,
): Promise<MeasuredLayer> {
  if (!('blob' in transfer)) return { transfer, gzipBytes: 0, pullBytes: 0, names: [], costs: [] };
  const { blob } = transfer;
  const patch = transfer.how === 'patch' ? transfer.patch : undefined;
  const gzipped = ({ path, size }: { path: string; size: number }): Promise<number> =>
    measureCompressedSize(fileContent(path, size), 'gzip');
  const gzipBytes = await gzipped(patch ?? blob);
  const pullBytes = isOnDevice ? 0 : patch ? await gzipped(blob) : gzipBytes;
  const { entries } = indexTar(blob.path);
  const ends = Float64Array.from(entries.flatMap(({ offset, size }) => [offset, offset + size]));
  const sources = await settleAll(patch?.sources.flatMap((diffId) => base?.layer(diffId) ?? []) ?? []);
  const patched = patch && (await pool.run('measurePatchCosts', { patch, sources, size: blob.size, ends }));
  const costs = entries.map(({ name, size }, index) => ({
    path: `/${name}`,
    header: patched?.[2 * index] ?? 0,
    data: patched?.[2 * index + 1] ?? size,
  }));
  return { transfer, gzipBytes, pullBytes, names: costs.map(({ path }) => path), costs };
}

/** Gives the Dockerfile instruction behind each layer, if the image's history has one for each. */
function readInstructions({ config, layers }: ShippedImage): [Digest, string][] {
  const parsed = historySchema.safeParse(JSON.parse(new TextDecoder().decode(config)));
  const steps = parsed.data?.history.filter((step) => !step.empty_layer) ?? [];
  if (steps.length !== layers.length) return [];
  // Build arguments, which may be secret, stand between "|<count>" and the shell.
  const cleanInstruction = (text = ''): string =>
    text
      .replace(/^(RUN )?(\|\d+ .*?)?\/bin\/sh -c (#\(nop\) *)?/s, (_all, _run, _arguments, nop) => (nop ? '' : 'RUN '))
      .replace(/^(RUN )?\|\d+ .*/s, 'RUN')
      .replace(/ # buildkit$/, '');
  return layers.map(({ diffId }, index) => [diffId, cleanInstruction(steps[index]?.created_by)]);
}
