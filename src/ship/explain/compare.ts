import { hasCode } from '../../core/errors.ts';
import type { ArtifactBuilder, BuiltArtifact } from '../artifact-builder.ts';
import { type AssignedArtifact, savesBytes } from '../build-artifacts.ts';
import type { BuildPlan } from '../plan-build.ts';
import type { Release } from '../resolve-release.ts';
import { listUpdates, type MeasuredUpdate, measureUpdate } from '../size-limit.ts';
import type { Workspace } from '../workspace.ts';
import { explainDelta } from './explain.ts';
import type { Comparison } from './explanation.ts';

/** What a job has made by the time that it compares. */
export interface ComparisonRequest {
  release: Release;
  plan: Pick<BuildPlan, 'findLastRelease'>;
  builder: ArtifactBuilder;
  built: AssignedArtifact[];
}

/**
 * Measures the update from the last release, whichever bases the job's own deltas have. What it builds for that is not
 * kept, so the job ships what it would have shipped anyway.
 */
export async function compareWithLastRelease(
  request: ComparisonRequest,
  workspace: Workspace,
): Promise<{ comparison: Comparison; update?: MeasuredUpdate }> {
  const { release, plan, builder, built } = request;
  const last = await plan.findLastRelease();
  const full = built.find(({ base }) => !base) ?? (await builder.build());
  const fullBytes = full.content.size;
  const withoutDelta = (problem: string): { comparison: Comparison } => ({
    comparison: { base: last?.version ?? null, kind: 'full', bytes: fullBytes, fullBytes, problem },
  });
  if (!last?.base) return withoutDelta(last?.problem ?? 'no earlier release was found');

  const { version, imagesDigest, isConfirmed } = last.base;
  const own = listUpdates(built).find(
    ({ base, delta }) => base === version && delta.base?.imagesDigest === imagesDigest,
  );
  let delta: BuiltArtifact;
  try {
    delta = own?.delta ?? (await builder.build(last.base));
  } catch (error) {
    if (!hasCode(error, 'BASE_UNAVAILABLE')) throw error;
    return withoutDelta(`its layers cannot be had. ${error.message.replace(/\.$/, '')}`);
  }
  const update = measureUpdate(delta, savesBytes(delta, full) ? undefined : full);
  const { base, kind, bytes } = update;
  const explanation = await explainDelta(delta, release, fullBytes, workspace);
  const projectFiles = (explanation.project?.files ?? []).map(({ how: _, ...file }) => file);
  return { comparison: { base, kind, bytes, fullBytes, isConfirmed, explanation, projectFiles }, update };
}
