import { RecordCache } from '../cache/records.ts';
import type { Context } from '../core/context.ts';
import { asDeltashipError, IncompleteJobError } from '../core/errors.ts';
import type { GitHubClient } from '../github/client.ts';
import { checkCanPublish } from '../github/publish.ts';
import { uploadArtifacts } from '../mender/publish.ts';
import { rollOut } from '../rollout/roll-out.ts';
import { findNewerDevices } from '../rollout/survey.ts';
import { buildArtifacts } from '../ship/build-artifacts.ts';
import { explainDelta } from '../ship/explain/explain.ts';
import { type Job, resolveJob } from '../ship/job.ts';
import { artifactName } from '../ship/names.ts';
import type { ShipOptions } from '../ship/options.ts';
import { asUpload, describeArtifact, describePlan, type WrittenArtifact, writeArtifacts } from '../ship/write-artifacts.ts';
import { type BuildPlan, planRelease } from '../ship/plan-build.ts';
import { type Release, resolveRelease } from '../ship/resolve-release.ts';
import type { ShipResult } from '../ship/result.ts';
import { type Workspace, withWorkspace } from '../ship/workspace.ts';
import { isNewerRelease } from '../version/version.ts';
import { publishToGitHub } from './publish.ts';
import { signKeyless } from './sign.ts';

/** The main job: resolve, plan, build, sign, publish, roll out. A failure after the build is an `IncompleteJobError`. */
export async function ship(options: ShipOptions, context: Context): Promise<ShipResult> {
  const job = await resolveJob(options, context);
  const records = new RecordCache(job, context);
  const publisher = options.githubRelease && options.release ? job.github : undefined;
  if (options.githubRelease && !publisher) context.log.info('A development build is not published on GitHub.');
  await Promise.all([job.client?.checkToken(), publisher && checkCanPublish(publisher)]);

  return withWorkspace({ ...job, isReadOnly: options.dryRun }, context, async (workspace) => {
    if (options.delta !== false && !options.dryRun) workspace.pool.warmUp();
    const release = await resolveRelease(job, records, workspace);
    const plan = await planRelease(job, release, records, workspace);
    const result: ShipResult = {
      name: job.name,
      version: release.version,
      previousVersion: plan.previousVersion,
      platform: job.platformName,
      artifacts: [],
      fleet: plan.fleet,
      uploaded: false,
      deployments: [],
    };
    if (options.dryRun) return { ...result, planned: describePlan(job, release.version, plan, context) };

    const artifacts = await writeArtifacts(job, await buildArtifacts(job, release, plan, workspace), workspace);
    result.artifacts = artifacts.map(describeArtifact);
    const [first] = artifacts;
    const fullBytes = artifacts.find(({ base }) => !base)?.content.size ?? null;
    if (options.explain && first?.base)
      result.explanation = await explainDelta(first, release.images, fullBytes, workspace);

    await deliver({ job, release, plan, artifacts, publisher }, result, workspace).catch((error) => {
      throw new IncompleteJobError(asDeltashipError(error), result);
    });
    if (first) await records.remember(first.record);
    return result;
  });
}

interface Delivery {
  job: Job;
  release: Release;
  plan: BuildPlan;
  artifacts: WrittenArtifact[];
  publisher: GitHubClient | undefined;
}

/** Fills in `result` as it goes, so that a failure can say how far the job got. */
async function deliver(
  { job, release, plan, artifacts, publisher }: Delivery,
  result: ShipResult,
  workspace: Workspace,
): Promise<void> {
  const { client, options } = job;
  async function signAndUpload(written: WrittenArtifact[]): Promise<void> {
    const { keyless } = job.signers;
    if (keyless) for (const artifact of written) await signKeyless(artifact, keyless, workspace);
    if (client) await uploadArtifacts(client, written.map(asUpload), options, workspace);
  }
  await signAndUpload(artifacts);
  result.uploaded = client !== undefined;
  if (!client)
    workspace.log.info(
      `Not uploaded, as ${options.upload === false ? '--no-upload was given' : 'MENDER_PAT is not set'}.`,
    );
  // After the upload, so that a conflict there comes to light before anything is public.
  if (publisher) {
    const files = artifacts.map(({ path }) => path);
    result.githubRelease = await publishToGitHub(publisher, job.repository, { ...options, files }, workspace);
  }
  if (!client || options.deploy === false) return;

  // A development build has no full artifact until a device turns out to need one.
  const provide = async (): Promise<void> => {
    if (result.artifacts.some(({ kind }) => kind === 'full')) return;
    const built = await buildArtifacts(job, release, { deltas: [], full: { devices: [] } }, workspace);
    const written = await writeArtifacts(job, built, workspace, artifacts.length);
    await signAndUpload(written);
    result.artifacts.push(...written.map(describeArtifact));
  };
  const { target, software } = job;
  const { version } = release;
  const isNewer = (running: string): boolean => isNewerRelease(running, version);
  const rollout = {
    overtaken:
      target && options.release ? () => findNewerDevices(client, target, { software, version, isNewer }) : undefined,
    steps: artifacts.map(({ header, devices }) => ({ artifact: header.name, devices })),
    order: plan.order,
    upToDate: plan.fleet?.upToDate ?? 0,
    label: job.platformName,
    full: { name: artifactName(job, release.version, undefined), provide },
  };
  await rollOut(client, rollout, job.policy, result, workspace);
}
