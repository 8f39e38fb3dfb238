import { cache as cacheJob } from './api/cache.ts';
import { deploy as deployJob } from './api/deploy.ts';
import { diff as diffJob } from './api/diff.ts';
import { fetchRelease as fetchJob } from './api/fetch.ts';
import { inspect as inspectJob } from './api/inspect.ts';
import { deviceModule as deviceModuleJob } from './api/module.ts';
import { plan as planJob } from './api/plan.ts';
import { publish as publishJob } from './api/publish.ts';
import { ship as shipJob } from './api/ship.ts';
import { sign as signJob } from './api/sign.ts';
import { tag as tagJob } from './api/tag.ts';
import { uploadFiles } from './api/upload.ts';
import { verify as verifyJob } from './api/verify.ts';
import * as write from './artifact/write-image.ts';
import { allWithDefaults, withDefaults } from './core/context.ts';
import { connectMender as connectJob, type ServerOptions } from './mender/connect.ts';
import { autoversion as autoversionJob } from './api/autoversion.ts';
import * as pins from './release-tools/pins/jobs.ts';
import { trainJobs } from './api/train.ts';
import * as server from './rollout/look-up.ts';

// Each function takes the options of the command of the same name, and gives what that prints with --json.

/** Builds a Compose application's artifacts, and uploads and deploys them if asked. */
export const ship = withDefaults(shipJob);
/** Says which artifact each device would get, and changes nothing. */
export const plan = withDefaults(planJob);
/** Says how large the update between two images or artifacts is, and why. */
export const diff = withDefaults(diffJob);
/** Reads any Mender artifact of format 3, and checks all of it against its manifest. */
export const inspect = withDefaults(inspectJob);
/** Gives our update module's script, and can write an artifact that installs it. */
export const deviceModule = withDefaults(deviceModuleJob);

/** Shows or prunes the cache. */
export const cache = withDefaults(cacheJob);
/** Writes an artifact for any update module. */
export const writeModuleImage = withDefaults(write.writeModuleImage);
export const writeRootfsImage = withDefaults(write.writeRootfsImage);

/** Tags a release and pushes the tag. */
export const tag = withDefaults(tagJob);
export const sign = withDefaults(signJob);
export const verify = withDefaults(verifyJob);
/** Publishes artifacts as a GitHub Release. */
export const publish = withDefaults(publishJob);
/** Downloads and verifies the artifacts of a GitHub Release. */
export const fetchRelease = withDefaults(fetchJob);

export const getVersion = withDefaults(pins.getVersion);
export const setVersion = withDefaults(pins.setVersion);
export const verifyVersions = withDefaults(pins.verifyVersions);
/** Checks or updates the versions that Markdown files name. */
export const autoversion = withDefaults(autoversionJob);
/** The steps of a release train, by the names of its commands. */
export const train = allWithDefaults(trainJobs);

/** Uploads artifacts, but for those that the server has. */
export const upload = withDefaults(uploadFiles);
/** Rolls out a release that the server has. */
export const deploy = withDefaults(deployJob);
export const status = withDefaults(server.deploymentStatus);
export const abort = withDefaults(server.abortDeployments);
export const listDevices = withDefaults(server.listDevices);
export const listReleases = withDefaults(server.listReleases);
export const listDeployments = withDefaults(server.listDeployments);
/** Gives the client that all of those work through. */
export const connect = withDefaults((options: ServerOptions, context) => connectJob(options, context, 'A client'));

export type { CacheOptions, CacheReport } from './api/cache.ts';
export type { DeployOptions } from './api/deploy.ts';
export type { DiffOptions } from './api/diff.ts';
export type { FetchOptions, FetchResult } from './api/fetch.ts';
export type { Inspection } from './api/inspect.ts';
export type { DeviceModule, DeviceModuleOptions } from './api/module.ts';
export type { PlanResult } from './api/plan.ts';
export type { GitHubReleaseResult, PublishToGitHubOptions } from './api/publish.ts';
export type { SigningOptions, SignOptions } from './api/sign.ts';
export type { TagOptions, TagResult } from './api/tag.ts';
export type { UploadFilesOptions } from './api/upload.ts';
export type { TrustOptions, Verification, VerifyOptions } from './api/verify.ts';
export type { ArtifactFile, ArtifactHeader, PayloadFile } from './artifact/header.ts';
export type { WriteModuleOptions, WriteOptions, WriteRootfsOptions } from './artifact/write-image.ts';
export type { Context, Environment } from './core/context.ts';
export { DeltashipError, type ErrorCode, IncompleteJobError } from './core/errors.ts';
export type { Logger, Progress } from './core/logger.ts';
export type { GitHubOptions } from './github/client.ts';
export type { Compression } from './io/decompress.ts';
export { MenderClient } from './mender/client.ts';
export type { ServerOptions } from './mender/connect.ts';
export type { PublishOptions, UploadedArtifact } from './mender/publish.ts';
export type { ServerArtifact, ServerRelease } from './mender/release.ts';
export type { RecordedImage, ReleaseRecord } from './payload/record.ts';
export type { ModuleName } from './payload/update-module.ts';
export type { AutoversionOptions, AutoversionResult } from './api/autoversion.ts';
export type {
  GetVersionOptions,
  GetVersionResult,
  SetVersionOptions,
  SetVersionResult,
  VerifyVersionsOptions,
  VerifyVersionsResult,
} from './release-tools/pins/jobs.ts';
export type {
  TrainBuildOptions,
  TrainBuildResult,
  TrainChange,
  TrainComponentStatus,
  TrainDatedOptions,
  TrainFollowOptions,
  TrainImagesOptions,
  TrainImagesResult,
  TrainImageTag,
  TrainOptions,
  TrainPurgeOptions,
  TrainStartOptions,
  TrainStatus,
  TrainStepResult,
} from './api/train.ts';
export type { DeployResult } from './rollout/deploy-release.ts';
export type { Counts, DeploymentOutcome, DeviceLog, Outcome } from './rollout/outcome.ts';
export type { RolloutOptions } from './rollout/policy.ts';
export type { RolloutResult } from './rollout/roll-out.ts';
export type { DeploymentListing, DeploymentsOptions, DeviceListing, StatusOptions } from './rollout/look-up.ts';
export type { FleetSummary } from './rollout/survey.ts';
export type { TargetOptions } from './rollout/target.ts';
export type { Explanation, FileCost, LayerCost } from './ship/explain/explanation.ts';
export type { ShipOptions } from './ship/options.ts';
export type { ArtifactResult, PlannedArtifact, ShipResult } from './ship/result.ts';
