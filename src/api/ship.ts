import type { Context } from '../core/context.ts';
import { IncompleteJobError } from '../core/errors.ts';
import { extendResult, publicJob } from '../core/job.ts';
import { quietLogger } from '../core/logger.ts';
import type { WarningReport } from '../core/warnings.ts';
import { checkCanPublish } from '../github/publish.ts';
import { logFailures } from '../rollout/failure-logs.ts';
import type { Application } from '../ship/application.ts';
import { ArtifactBuilder } from '../ship/artifact-builder.ts';
import { cacheFiles } from '../ship/base/cache-files.ts';
import { buildArtifacts } from '../ship/build-artifacts.ts';
import { checkSizes } from '../ship/check-sizes.ts';
import type { DeployRequest } from '../ship/deploy-artifacts.ts';
import { deployArtifacts } from '../ship/deploy-artifacts.ts';
import { describePlan } from '../ship/dry-run.ts';
import { isEditLoop } from '../ship/edit-loop.ts';
import { resolveJob } from '../ship/job.ts';
import type { ShipOptions } from '../ship/options.ts';
import type { BuildPlan } from '../ship/plan-build.ts';
import { planBuild } from '../ship/plan-build.ts';
import { checkGitHubRelease, publishToGitHub } from '../ship/publish/github-release.ts';
import { signAndUpload } from '../ship/publish/sign-and-upload.ts';
import { resolveRelease } from '../ship/resolve-release.ts';
import type { ShipResult } from '../ship/result.ts';
import { SizeLimit } from '../ship/size-limit.ts';
import { followEarlierSends } from '../ship/unchanged-devices.ts';
import { shipAtEachChange } from '../ship/watch.ts';
import { withWorkspace } from '../ship/workspace.ts';
import { describeArtifact, writeArtifacts } from '../ship/write-artifacts.ts';

/**
 * Builds a Compose application's artifacts, and signs, uploads, publishes and deploys them as asked. A failure after the
 * artifacts are built is an `IncompleteJobError`, whose result says how far the job got.
 */
export const ship = publicJob(
  (options: ShipOptions, context): Promise<ShipResult> =>
    options.watch ? shipAtEachChange(options, shipOnce, context) : shipOnce(options, context),
);

async function shipOnce(options: ShipOptions, context: Context): Promise<ShipResult> {
  const { log } = context;
  const isQuiet = isEditLoop(options);
  try {
    return await runSteps(options, { ...context, log: isQuiet ? quietLogger(log) : log }).finally(() =>
      log.status?.(''),
    );
  } catch (error) {
    if (isQuiet && error instanceof IncompleteJobError && error.result.outcome) logFailures(error.result.outcome, log);
    throw error;
  }
}

async function runSteps(options: ShipOptions, context: Context): Promise<ShipResult> {
  const job = await resolveJob(options, context);
  const { application, checkout, mender, target, policy, records, cacheDir, ca } = job;
  const { isRelease, tag, tagPrefix } = job.releaseSettings;
  const github = options.githubRelease && isRelease ? job.github : undefined;
  if (options.githubRelease && !github) context.log.info('A development build is not published on GitHub.');
  if (job.planning.deploysLater && policy.mode !== 'send')
    context.log.warn('With --no-deploy nothing is rolled out, so no wave is opened and nothing is waited for.');
  await Promise.all([mender?.checkToken(), github && checkCanPublish(github)]);

  return withWorkspace({ cacheDir, ca, isReadOnly: options.dryRun }, context, async (workspace) => {
    const { log } = workspace;
    if (job.planning.buildsDeltas && !options.dryRun) workspace.pool.warmUp();
    const release = await resolveRelease(application, checkout, job.releaseSettings, records, workspace);
    const plan = await planBuild(job, release, job.planning, workspace);
    const { version } = release;
    let result = addWarnings(startResult(application, version, plan), release.report);
    const limit = job.maxBytes === undefined ? undefined : new SizeLimit(job.maxBytes, log);
    if (options.dryRun) {
      if (limit) log.warn('--max-size was not checked, as a dry run builds nothing. "deltaship plan" gives the sizes.');
      const settings = { output: job.output, sameName: job.build.sameName, uploads: mender !== undefined };
      const planned = describePlan(application, version, plan, settings, log);
      return { ...result, planned, ...(limit && { sizeCheck: limit.describe() }) };
    }

    const builder = new ArtifactBuilder(application, release, job.build, workspace);
    const built = await buildArtifacts(builder, plan, log);
    await release.checkImages();
    await cacheFiles(release, application.module, workspace);
    result = addWarnings(result, release.report);
    const { compare: compares = false, explain: explains = false } = options;
    const sizes = checkSizes({ release, plan, builder, built, limit, compares, explains }, workspace);
    result = await extendResult(result, sizes);
    const artifacts = await writeArtifacts(built, job.output, workspace);
    result = { ...result, artifacts: artifacts.map(describeArtifact) };

    const publication = { files: artifacts.map(({ path }) => path), tag, tagPrefix };
    if (github)
      await extendResult(
        result,
        checkGitHubRelease(github, checkout.repository, publication, workspace).then(() => ({})),
      );
    if (artifacts.length > 0 || !plan.unchanged)
      result = await extendResult(result, signAndUpload(artifacts, mender, job.upload, workspace));
    if (!mender)
      log.info(`Not uploaded, as ${options.upload === false ? '--no-upload was given' : 'MENDER_PAT is not set'}.`);
    // After the upload, so that a conflict there comes to light before anything is public.
    if (github) {
      const publishing = publishToGitHub(github, checkout.repository, publication, workspace);
      result = await extendResult(
        result,
        publishing.then((githubRelease) => ({ githubRelease })),
      );
    }
    if (mender && target && !job.planning.deploysLater) {
      const addArtifacts: DeployRequest['addArtifacts'] = async (more, earlier) => {
        const later = await buildArtifacts(builder, more, log);
        limit?.check(later);
        const fresh = later.filter(({ base }) => base || earlier.every((each) => each.base));
        const added = await writeArtifacts(fresh, job.output, workspace, earlier.length);
        await signAndUpload(added, mender, job.upload, workspace);
        return added;
      };
      const request = { application, version, target, policy, plan, artifacts, addArtifacts, limit };
      result = await extendResult(result, deployArtifacts(mender, request, workspace));
    }
    if (artifacts[0]) await records.store(artifacts[0].record);
    if (mender && plan.unchanged)
      result = await extendResult(result, followEarlierSends(mender, plan.unchanged, result, policy, workspace));
    return result;
  });
}

function addWarnings(result: ShipResult, report: WarningReport): ShipResult {
  const warnings = report.list();
  return warnings.length > 0 ? { ...result, warnings } : result;
}

/** Gives the result of a job that has only planned so far. */
function startResult(
  { name, platformName }: Application,
  version: string,
  { previousVersion, fleet, unchanged }: BuildPlan,
): ShipResult {
  return {
    name,
    version,
    previousVersion,
    platform: platformName,
    artifacts: [],
    fleet,
    ...(unchanged && { unchanged: unchanged.ids.size }),
    uploaded: false,
    deployments: [],
  };
}
