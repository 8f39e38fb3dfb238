import { IncompleteJobError } from '../core/errors.ts';
import type { ComparisonRequest } from './explain/compare.ts';
import { compareWithLastRelease } from './explain/compare.ts';
import { explainDelta } from './explain/explain.ts';
import type { ShipResult } from './result.ts';
import { listUpdates, type SizeLimit } from './size-limit.ts';
import type { Workspace } from './workspace.ts';

/** What a job is asked to find out about the size of what it built. */
export interface SizeRequest extends ComparisonRequest {
  limit: SizeLimit | undefined;
  compares: boolean;
  explains: boolean;
}

type Sizes = Pick<ShipResult, 'comparison' | 'explanation' | 'sizeCheck'>;

/**
 * Compares, explains and limits a build's size, as far as each is asked for. Past the limit it throws an
 * `IncompleteJobError`, whose result explains the update that is too large.
 */
export async function checkSizes(request: SizeRequest, workspace: Workspace): Promise<Sizes> {
  const { release, built, limit, compares, explains } = request;
  const { comparison, update } = compares ? await compareWithLastRelease(request, workspace) : {};
  const excess = limit?.findExcess([...(update ? [update] : []), ...listUpdates(built)]);
  const sizes: Sizes = { ...(comparison && { comparison }), ...(limit && { sizeCheck: limit.describe() }) };

  const delta = excess?.delta ?? built.find(({ base }) => base);
  if (explains && delta) {
    const fullBytes = built.find(({ base }) => !base)?.content.size ?? null;
    const known = delta.content === update?.delta.content ? comparison?.explanation : undefined;
    sizes.explanation = known ?? (await explainDelta(delta, release, fullBytes, workspace));
  }
  if (limit && excess) throw new IncompleteJobError(limit.createError(excess), sizes);
  limit?.report(built);
  return sizes;
}
