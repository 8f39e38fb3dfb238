/** The progress display of one long task, such as a download. */
interface Progress {
  /** Reports the amount done so far. It goes down when a transfer starts again. */
  update(done: number): void;
  end(): void;
}
/** A line of a file that a message is about. */
interface FileLocation {
  file: string;
  line: number;
}
/** Where a job reports. Each message is one line, and may hold text from users, registries and devices. */
interface Logger {
  debug(message: string): void;
  info(message: string): void;
  /** With a place, a workflow shows the message beside that line. */
  warn(message: string, place?: FileLocation): void;
  error(message: string, place?: FileLocation): void;
  /** Registers a credential, so that it is hidden wherever it turns up later. */
  secret(value: string): void;
  /** Starts a progress display that counts up to `total`. */
  progress(label: string, total: number, unit?: 'bytes' | 'devices'): Progress;
  /** Shows what a job is doing, in a line that the next one replaces. Empty text takes it away. */
  status?(text: string): void;
}
/** The part of a logger that `console` and most logging libraries have. */
type BasicLogger = Pick<Logger, 'debug' | 'info' | 'warn' | 'error'>;
/** A set of environment variables, in the form of `process.env`. */
type Environment = Readonly<Record<string, string | undefined>>;
/** What a job takes from the program around it. Library code reads no `process.env` and prints nothing itself. */
interface Context {
  log: Logger;
  env: Environment;
  /** Stops the job; temporary files are removed on the way out. */
  signal?: AbortSignal;
  /** Asks the user a question, where there is one to ask. */
  confirm?(question: string): Promise<boolean>;
  /** Asks the user for a line of text, where there is one to ask. It gives nothing if they cancel. */
  ask?(question: string): Promise<string | undefined>;
}
/** The context that a program gives to a function of the public API. Its logger may be `console`. */
type CallerContext = Partial<Omit<Context, 'log'>> & {
  log?: BasicLogger & Partial<Logger>;
};
/** A function of the public API. It is silent unless given a logger, and fails only with a `DeltashipError`. */
type PublicJob<Request, Result> = (request: Request, context?: CallerContext) => Promise<Result>;
/** Every code that an error can carry, with its meaning. The manual's page of errors is generated from this. */
declare const ERROR_CODES: {
  readonly USAGE: 'A flag, input or variable is missing or has a value that cannot be used.';
  readonly FILE_NOT_FOUND: 'A file or folder that was named does not exist.';
  readonly FILE_SYSTEM: 'A file could not be read or written: a full disk, or missing permission.';
  readonly ENCODING_INVALID: 'A text file is neither UTF-8 nor UTF-16.';
  readonly LIMIT_EXCEEDED: 'An input is larger or nests deeper than the documented limit.';
  readonly COMPRESSION_INVALID: 'Compressed data is damaged, or of a kind that is not supported.';
  readonly PROGRAM_MISSING: 'A program, or a newer Node, is needed for what was asked.';
  readonly NETWORK: 'A server could not be reached, or the connection kept dropping.';
  readonly INTERRUPTED: 'The job was stopped before it finished.';
  readonly GIT_FAILED: 'A git command failed.';
  readonly VERSION_MISSING: 'No tag and no VERSION file gives a version.';
  readonly VERSION_INVALID: 'A version is neither semver nor a timestamp.';
  readonly VERSION_MISMATCH: 'The release tag and the VERSION file disagree.';
  readonly COMPOSE_INVALID: 'The Compose file is one that Compose would refuse too.';
  readonly COMPOSE_UNSUPPORTED: 'The Compose file uses something that cannot work on a device.';
  readonly COMPOSE_PATH_REFUSED: 'The Compose file refers to a file that must not ship.';
  readonly STRICT_FAILED: 'The project has a warning, and --strict was given.';
  readonly SERVICE_UNKNOWN: 'A service that was named is not in the Compose file.';
  readonly REFERENCE_INVALID: 'An image reference is malformed.';
  readonly IMAGE_NOT_FOUND: 'An image is in neither the local engine nor its registry.';
  readonly IMAGE_INVALID: 'An image archive, manifest or configuration is malformed.';
  readonly PLATFORM_MISMATCH: 'An image does not exist for the target platform.';
  readonly DIGEST_MISMATCH: 'Content does not match the digest that names it.';
  readonly REGISTRY_AUTH: 'A registry refused the credentials, or they could not be read.';
  readonly REGISTRY_FAILED: 'A registry gave an error or a reply outside the specification.';
  readonly DAEMON_FAILED: 'The local Docker engine gave an error.';
  readonly BUILD_FAILED: 'docker buildx could not build an image.';
  readonly CACHE_INVALID: 'The cache holds an entry that is damaged or from a newer release.';
  readonly BASE_UNAVAILABLE: 'The release to build a delta from, or one of its layers, cannot be had.';
  readonly DELTA_INVALID: 'A delta does not rebuild the layer that it stands for.';
  readonly SIZE_EXCEEDED: 'An update is larger than --max-size.';
  readonly ARTIFACT_INVALID: 'A file is not a whole, well-formed Mender artifact.';
  readonly ARTIFACT_CONFLICT: 'The server has an artifact of the same name with other content.';
  readonly KEY_INVALID: 'A signing key cannot be read, or is of a kind that devices do not accept.';
  readonly SIGNING_FAILED: 'Keyless signing was asked for and cannot work, or a Sigstore service refused.';
  readonly VERIFY_FAILED: 'A checksum, signature, Sigstore bundle or provenance is missing, wrong, or from someone else.';
  readonly GIT_NOT_READY: 'The checkout has changes, or is not in step with the remote.';
  readonly TAG_EXISTS: 'The tag is taken.';
  readonly CONFIG_INVALID: 'deltaship.yaml is missing where it is needed, or is malformed.';
  readonly COMPONENT_UNKNOWN: 'A name matches no component, or more than one.';
  readonly TRAIN_STATE: "A release train's state is missing or damaged, or does not allow this step.";
  readonly AUTOVERSION_FAILED: 'A version in a document has no AUTOVERSION tag, or a tag is wrong or needs a person.';
  readonly GITLAB_FAILED: 'GitLab refused a request.';
  readonly GITHUB_FAILED: 'GitHub refused a request, or has no such release.';
  readonly MENDER_AUTH: 'The Mender server refused the token.';
  readonly MENDER_FAILED: 'The Mender server gave an error or a reply outside its specification.';
  readonly TARGET_EMPTY: 'The deployment target has no accepted device that can take the release.';
  readonly DEPLOYMENT_FAILED: 'At least one device did not install the release.';
  readonly DEPLOYMENT_TIMEOUT: 'Devices had not finished when the time limit passed.';
  readonly ROLLOUT_SUPERSEDED: 'Another release was deployed to devices of the target, so this rollout stopped.';
  readonly ROLLBACK_IMPOSSIBLE: 'There is no release to undo, or for some devices none to go back to.';
  readonly NOT_READY: 'doctor has found something that would make a release fail.';
  readonly INTERNAL: 'A fault in deltaship itself.';
};
/** The code of an error, which tells a program what kind of failure it was. */
type ErrorCode = keyof typeof ERROR_CODES;
/** The one error class. `message` names the cause, and `hint` says what to do about it. */
export declare class DeltashipError extends Error {
  readonly name = "DeltashipError";
  readonly code: ErrorCode;
  readonly hint: string;
  constructor(code: ErrorCode, message: string, hint: string, options?: {
    cause?: unknown;
  });
}
/** A failure after part of a job was done, such as a rollout that some devices failed. `result` says how far it got. */
export declare class IncompleteJobError<Result = unknown> extends DeltashipError {
  readonly result: Result;
  constructor(cause: DeltashipError, result: Result);
}
/** The format of a patch. Only version 3 of our module reads `native`. */
type Codec = 'vcdiff' | 'native';
/** A stream of bytes. */
type Chunks = AsyncIterable<Uint8Array>;
/** Bytes whose length is known before they are read, as tar and HTTP need. They can be read any number of times. */
interface Content {
  size: number;
  read(): Chunks;
}
/** The address of a Mender server, and the token for it. */
interface MenderServer {
  /** A URL, or a host name, which means https. */
  host: string;
  token: string;
  /** PEM certificates to trust beside the built-in ones. */
  ca?: string;
}
/** Gives the id of what a request was meant to create, if the server has it. */
type LookUp = () => Promise<string | undefined>;
/** What a request created, or found to exist already. */
interface Created {
  id: string;
  /** False where the server had it from someone else. */
  created: boolean;
}
/** An artifact, as the Mender server describes it. */
interface ServerArtifact {
  id: string;
  name: string;
  bytes?: number;
  /** The update module. */
  type?: string;
  deviceTypes: string[];
  /** Without `artifact_name`. */
  provides: Record<string, string>;
  /** Without `device_type`. A list, of which any one value may match, has at least two. */
  depends: Record<string, string | string[]>;
  clears: string[];
  /** A server that was told not to read its uploads has no checksums. */
  files: {
    name: string;
    sha256?: string;
  }[];
  metaData?: Record<string, unknown>;
  /** Whether there is a signature. The server does not verify it. */
  signed: boolean;
}
/** A release on the Mender server, which is all the artifacts of one name. */
interface ServerRelease {
  name: string;
  tags: string[];
  notes: string;
  artifacts: ServerArtifact[];
}
/** A device, and the attributes that the server has of it. */
interface Inventory {
  id: string;
  updated_ts?: string | null;
  attributes: {
    scope: string;
    name: string;
    value: unknown;
  }[];
}
/** A deployment, as the Mender server describes it. */
interface ServerDeployment {
  id: string;
  name: string;
  artifact_name: string;
  status: string;
  created?: string | null;
  finished?: string | null;
  max_devices?: number | null;
  statistics?: Statistics;
}
/** The number of devices in each status. A missing key means none. */
type Statistics = Record<string, number>;
/** One device's status in a deployment. */
interface DeviceStatus {
  id: string;
  status: string;
  started?: string | null;
  finished?: string | null;
}
/** An attribute of a device, by its scope and its name. */
interface Attribute {
  scope: 'identity' | 'inventory' | 'system' | 'tags';
  attribute: string;
}
/**
 * A condition on an attribute, with one of the comparisons that every server knows. `$nin` also matches a device that
 * lacks the attribute.
 */
type Filter = Attribute & ({
  type: '$eq';
  value: string;
} | {
  type: '$in' | '$nin';
  value: string[];
});
/** One status of a device in a deployment, or all that are under way, or all that are final. */
type DeviceStatusFilter = 'failure' | 'noartifact' | 'aborted' | 'active' | 'finished';
/** A deployment to create, for a list of devices. */
interface NewDeployment {
  name: string;
  artifact: string;
  /** Known and distinct ids. The server checks neither, and would keep the deployment open for ever. */
  devices: string[];
  /** Install even on a device that reports this artifact's name. */
  force?: boolean;
}
/** A client of Mender's management API. Lists come whole, and every call is safe against a lost reply. */
export declare class MenderClient {
  #private;
  /** The server's address, in one spelling. */
  readonly url: string;
  constructor(server: MenderServer, context: Context);
  /** Gives the time by the server's clock, in milliseconds, as far as its replies have shown it. */
  now(): number;
  /** Fails unless the server accepts the token. */
  checkToken(): Promise<void>;
  /** Fetches the release of exactly this name, if there is one. */
  release(name: string): Promise<ServerRelease | undefined>;
  /** Lists the releases whose names hold `part`, in any case. */
  releases(part?: string): Promise<ServerRelease[]>;
  /** Replaces a release's notes. The server takes one line of at most 1024 bytes. */
  setReleaseNotes(name: string, notes: string): Promise<void>;
  /** Replaces all of a release's tags. */
  setReleaseTags(name: string, tags: string[]): Promise<void>;
  /** Sends an artifact file. `uploadArtifact` is the way to call this, as the server does not compare content. */
  createArtifact(file: Content, description: string, lookUp: LookUp): Promise<Created>;
  /** Streams an artifact's file from the server's storage. */
  downloadArtifact(id: string): Chunks;
  /** Lists the accepted devices that match all `filters`, by id, with only the given attributes or else with all. */
  searchDevices(filters: Filter[], attributes?: Attribute[]): Promise<Inventory[]>;
  /** Gives the status of each of these devices, such as `accepted` or `rejected`. One that the server lacks is absent. */
  deviceStatuses(ids: Iterable<string>): Promise<Map<string, string>>;
  /**
   * Creates a deployment, and gives its id. No different deployment may have its name, as a lost reply is traced by
   * that.
   */
  createDeployment({ name, artifact, devices, force }: NewDeployment): Promise<string>;
  /** Lists the deployments of exactly this name or status, or made after a time, newest first. */
  findDeployments({ name, status, createdAfter }: {
    name?: string;
    status?: 'pending' | 'inprogress' | 'finished';
    createdAfter?: Date;
  }): Promise<ServerDeployment[]>;
  /** Fetches one deployment. */
  deployment(id: string): Promise<ServerDeployment>;
  /** Fetches the number of a deployment's devices in each status. */
  deploymentStatistics(id: string): Promise<Statistics>;
  /** Lists the ids of all devices that a deployment is for. */
  deploymentTargets(id: string): Promise<string[]>;
  /** Lists the devices that have asked for a deployment so far. Pages shift while it runs, so some may be missed. */
  deploymentDevices(id: string, status?: DeviceStatusFilter, limit?: number): Promise<DeviceStatus[]>;
  /** Fetches the last 16 KiB of the log that a device sent, if it sent one. The text is the device's own. */
  deploymentLog(id: string, device: string): Promise<string | undefined>;
  /** Aborts a deployment for all its devices. It does nothing to one that has finished. */
  abortDeployment(id: string): Promise<void>;
  /**
   * Aborts the deployment that one device is in, and leaves the deployment's other devices alone. If the device has begun,
   * the server aborts its next deployment too. It is sent once, as a second call would abort yet another.
   */
  abortDeviceDeployment(device: string): Promise<void>;
  /**
   * Finds one accepted device that matches all `filters`, with one request. It has only the given attribute, and is the
   * device with the highest value of it, so it lacks the attribute only if all do.
   */
  findFirstDevice(filters: Filter[], attribute: Attribute): Promise<Inventory | undefined>;
}
/** The ways in which a deployment can end for a device. */
declare const RESULTS: readonly ['success', 'failure', 'noartifact', 'aborted', 'decommissioned'];
/** How a deployment ended for a device. */
type Result = (typeof RESULTS)[number];
/** Numbers of devices. `success` includes those that had the artifact already. */
type Counts = Record<Result | 'rejected' | 'unfinished', number>;
/** The end of a failed device's log. */
interface DeviceLog {
  device: string;
  /** The last lines, less control characters. Empty if the device sent no log. */
  lines: string[];
}
/** How one deployment stands, for the devices that the job is about. */
interface DeploymentOutcome {
  id: string;
  artifact: string;
  devices: number;
  counts: Counts;
  /** Devices that the delta did not fit, and that were sent the full artifact. They are not among the failures. */
  resent: number;
  /** Those of the unfinished that have not started. */
  offline: number;
  /** Of the first few devices that failed. */
  logs: DeviceLog[];
}
/** How the deployments of a job stand. */
interface Outcome {
  deployments: DeploymentOutcome[];
  /** Devices whose wave was never started. */
  notSent?: number;
}
/** Which Mender server to use, and how to log in to it. */
interface ServerOptions {
  /** Default: `MENDER_HOST`, or else hosted Mender. */
  menderHost?: string;
  /** Default: `MENDER_PAT`. */
  menderPat?: string;
  /** The PEM certificate of a private authority, as a file's path or as text. */
  caCert?: string;
}
/** Which devices. A device must meet all that is given. */
interface TargetOptions {
  deviceGroup?: string;
  /** Each is a device's id, the start of it, its hostname, or the name that it was given on the server. */
  devices?: string[];
  /** Each is `[SCOPE:]ATTRIBUTE=VALUE`, or with `!=`. Several values are joined by `|`. The default scope is `inventory`. */
  filters?: string[];
  allDevices?: boolean;
}
/** The options that say how a rollout goes. */
interface RolloutOptions {
  waitForDeploy?: boolean;
  /** The seconds to wait for each wave. Default: an hour. */
  deployTimeout?: number;
  /** How many devices have the release after each wave, such as `1,10%,100%`. Implies waiting. */
  waves?: string;
  /** The failures to bear before the rollout is aborted, such as `3` or `2%`. Default: none with waves. Implies waiting. */
  maxFailures?: string;
  /** The seconds between waves. */
  wavePause?: number;
  /** Open the next wave if the last one allows it, and return at once. Call it again and again to roll out over days. */
  oneWave?: boolean;
}
/** The options of a command that works on given deployments. */
interface DeploymentsOptions extends ServerOptions {
  /** Each is a deployment's id or the start of it, or the name of a deployment, an artifact or a release. */
  ids: string[];
}
/** Aborts deployments, and reports how they ended. It aborts none unless every id is known. */
export declare const abort: PublicJob<DeploymentsOptions, Outcome>;
/** The options that say where `deltaship.yaml` is. */
interface ConfigOptions {
  /** Default: the nearest `deltaship.yaml` from `folder` up to the root of its repository. */
  config?: string;
  /** Default: the current folder. */
  folder?: string;
}
/** The options of `autoversion`. It needs one of `check` and `update`. */
interface AutoversionOptions extends ConfigOptions {
  /** The files and folders to read, relative to `folder`. Default: `folder` itself. */
  paths?: string[];
  /** The files and folders to leave out, relative to `folder`. */
  exclude?: string[];
  /** Only check that a tag covers every version. */
  check?: boolean;
  /** Check, and also write the new versions. */
  update?: boolean;
  /** The versions to write, each as `COMPONENT=VERSION`. Default: those that the configuration gives. */
  set?: string[];
}
/** What `autoversion` read, rewrote and found wrong. */
interface AutoversionResult {
  /** The number of files that were read. */
  checked: number;
  /** The components that the AUTOVERSION tags name. */
  components: string[];
  /** The files that were rewritten. */
  updated: string[];
  /** What is wrong in the files. It is empty unless the job fails. */
  problems: {
    file: string;
    line: number;
    message: string;
  }[];
}
/** Checks or updates the versions that Markdown files name, by their AUTOVERSION tags. */
export declare const autoversion: PublicJob<AutoversionOptions, AutoversionResult>;
/** The options of `cache`. */
interface CacheOptions {
  cacheDir?: string;
  /** Remove the least recently used layers until the rest fit the limit. */
  prune?: boolean;
  /** The limit, such as `2GB`. Default: `DELTASHIP_CACHE_LIMIT`, or else 10 GB. */
  maxSize?: string;
}
/** What `cache --json` prints. */
interface CacheReport {
  folder: string;
  layers: number;
  bytes: number;
  limitBytes: number;
  records: number;
  freedBytes: number;
}
/** Reports what the cache holds, after pruning it if asked. */
export declare const cache: PublicJob<CacheOptions, CacheReport>;
/** Gives a client for the Mender server's management API, the one that the other functions work through. */
export declare const connect: PublicJob<ServerOptions, MenderClient>;
/** How a target's devices stand, in numbers. */
interface FleetSummary {
  upToDate: number;
  /** On a newer release, and left alone. */
  newer: number;
  leftOut: {
    reason: string;
    devices: number;
  }[];
  behind: {
    version: string | null;
    devices: number;
  }[];
}
/**
 * Where a rollout stands after a job with `oneWave`.
 *
 * - `going-on`: the job sent the release to more devices.
 * - `waiting`: devices have yet to finish, or the pause between waves is not over.
 * - `done`: every device has had its turn.
 * - `stopped`: no more will be sent until someone steps in.
 */
type RolloutState = 'going-on' | 'waiting' | 'done' | 'stopped';
/** What became of a device. One that is `pending` was sent the release, and has not begun. */
type DeviceFate = 'succeeded' | 'failed' | 'aborted' | 'underWay' | 'pending' | 'notSent' | 'decommissioned' | 'rejected' | 'upToDate' | 'newer' | 'leftOut';
/** What the devices of one deployment download. A download that broke off counts whole. */
interface DeploymentTraffic {
  id: string;
  bytes: number;
  /** The part of that which is for devices that have not begun. */
  pendingBytes: number;
  /** What the same devices would download as full artifacts. Null if the release has none. */
  fullBytes: number | null;
}
/** A rollout in numbers, as the job last saw it. */
interface Tally {
  /** Each device counts once, however many deployments it is in. */
  devices: Partial<Record<DeviceFate, number>>;
  traffic: DeploymentTraffic[];
}
/** What a job that deploys reports. */
interface RolloutResult {
  deployments: {
    id: string;
    artifact: string;
    devices: number;
  }[];
  /** How the deployments stand, if the job waited or was given `oneWave`. */
  outcome?: Outcome;
  /** The devices by what became of them, and the bytes that they download. Absent with no deployments. */
  tally?: Tally;
  /** Only with `oneWave`: where the rollout stands, and a sentence that says why. */
  state?: RolloutState;
  reason?: string;
}
/** The options of `deploy`. */
interface DeployOptions extends ServerOptions, TargetOptions, RolloutOptions {
  /** The release's name on the server, such as `shop-1.1.0`. */
  releaseName: string;
  /** False leaves devices on a newer release alone, as `ship` does. Default: true. */
  downgrade?: boolean;
  dryRun?: boolean;
}
/** What `deploy --json` prints. */
interface DeployResult extends RolloutResult {
  release: string;
  /** The application that the release belongs to. Absent if deltaship did not build it. */
  application?: string;
  fleet: FleetSummary;
  /** How many devices each artifact is for. */
  steps: {
    artifact: string;
    devices: number;
  }[];
}
/** Rolls out a release that the server has, an older one too. Each device gets the smallest of its artifacts that fits. */
export declare const deploy: PublicJob<DeployOptions, DeployResult>;
/** One deployment, as `deployments --json` prints it. */
interface DeploymentListing {
  id: string;
  name: string;
  artifact: string;
  status: string;
  created: string | null;
  devices: number | null;
}
/** Lists the server's deployments, newest first. */
export declare const listDeployments: PublicJob<ServerOptions & {
  status?: 'open' | 'pending' | 'inprogress' | 'finished';
}, DeploymentListing[]>;
/** One device, as `devices --json` prints it. */
interface DeviceListing {
  id: string;
  group: string | null;
  hostname?: string | null;
  /** The releases that it runs, such as `shop-1.2.0`. With none of deltaship's, the name of its last artifact. */
  releases?: string[];
  /** When the server last heard from it, as an ISO 8601 time. */
  lastSeen?: string | null;
  /** What it reports, by attribute. */
  inventory: Record<string, unknown>;
}
/** Lists the accepted devices of a target, or else all, with their inventory. */
export declare const listDevices: PublicJob<ServerOptions & TargetOptions, DeviceListing[]>;
/** A compression format that deltaship reads and writes. */
type Compression = 'gzip' | 'xz' | 'zstd' | 'none';
/** The header of a Mender artifact with one payload: its name, and what it provides and depends on. */
interface ArtifactHeader {
  name: string;
  /** The update module, or null for an artifact that only changes provides. */
  type: string | null;
  deviceTypes: string[];
  provides: Record<string, string>;
  depends: Record<string, string | string[]>;
  /** The patterns of the provides that installing it removes from the device. */
  clears: string[];
  metaData?: Record<string, unknown>;
  /** The `artifact_group` that it provides. */
  group?: string;
  /** The device must run one of these artifacts. */
  dependsOnNames?: string[];
  /** The device's artifact must be in one of these groups. */
  dependsOnGroups?: string[];
}
/** An artifact on disk, with its size and checksum. */
interface ArtifactFile {
  name: string;
  path: string;
  bytes: number;
  sha256: string;
}
/** A file in an artifact's payload, with its size and checksum. */
interface PayloadFile {
  name: string;
  size: number;
  sha256: string;
}
/** An OCI digest: `sha256:` and 64 hex digits. */
type Digest = `sha256:${string}`;
/** The values of `--module`. Each has a file in `modules/`, and an entry in `modules.ts`. */
declare const MODULE_NAMES: readonly ['app', 'docker-compose', 'docker', 'deltaship'];
/** The name of an update module that deltaship builds for. */
type ModuleName = (typeof MODULE_NAMES)[number];
/** The values of `--codec`. `auto` is `native` for the devices that are known to read it, and `vcdiff` for the rest. */
type CodecChoice = 'vcdiff' | 'native' | 'auto';
/** What one layer adds to a delta. */
interface LayerCost {
  diffId: Digest;
  /** The Dockerfile instruction that made it, if the image says. */
  instruction: string | null;
  /** Uncompressed. */
  size: number;
  how: 'kept' | 'whole' | 'patch';
  /** Its share of the update. */
  bytes: number;
}
/** What one file adds to a delta. */
interface FileCost {
  path: string;
  layer: Digest;
  /** An estimate of its share of the update. */
  bytes: number;
}
/** What one of the Compose project's files adds to a delta. */
interface ProjectFileCost {
  /** From the project's folder. */
  path: string;
  how: 'whole' | 'patch';
  /** An estimate of its share of the update. */
  bytes: number;
}
/** Where a delta's bytes go, as `diff --json` prints it. */
interface Explanation {
  /** The size of the delta artifact. */
  bytes: number;
  /** The codec of its patches, if it has any. */
  codec?: Codec;
  /** The size of the full artifact, if one was built. */
  fullBytes: number | null;
  /** What `docker pull` would fetch: the layers that the device lacks, with gzip. */
  pullBytes: number;
  layers: LayerCost[];
  /** The files of the images that cost the most. */
  files: FileCost[];
  /** The share of the Compose project's files, and those that cost the most. Absent if the delta carries none. */
  project?: {
    bytes: number;
    files: ProjectFileCost[];
  };
  hints: string[];
}
/** The update that a device on the last release would download. */
interface Comparison {
  /** The version of that release, if there is one. */
  base: string | null;
  /** `full` where there is no delta, or where it saves nothing. */
  kind: 'delta' | 'full';
  bytes: number;
  fullBytes: number;
  /** Why no delta could be built, as a phrase. */
  problem?: string;
  /** False where the release has no record, and its images were taken from the Compose file in git. */
  isConfirmed?: boolean;
  explanation?: Explanation;
  /** The Compose project's largest files, with an estimate of each one's share of the update. */
  projectFiles?: {
    path: string;
    bytes: number;
  }[];
}
/** The options of `diff`. */
interface DiffOptions {
  /** Each is an image reference, an image archive, an OCI folder, or an artifact that deltaship built. */
  old: string;
  new: string;
  /** Default: an artifact's own, or else `linux/amd64`. */
  platform?: string;
  /** Default: an artifact's own, or else `app`. */
  module?: ModuleName;
  compression?: Compression;
  /** Count only the changes to the project's files, as for version 2 of the `deltaship` module. */
  fileDelta?: boolean;
  /** Default: `auto`, which with no devices to ask is `vcdiff`. */
  codec?: CodecChoice;
  cacheDir?: string;
}
/**
 * Says how large the update between two images or artifacts is, and why. It builds the delta and the full artifact as
 * `ship` would, and keeps only their sizes. The Compose project's files count if `new` is an artifact.
 */
export declare const diff: PublicJob<DiffOptions, Explanation>;
/** Every code that a warning about a project can carry, with its meaning. The manual's table is generated from this. */
declare const WARNING_CODES: {
  readonly VARIABLE_UNSET: 'A variable has no value and no default, so a device reads it as empty.';
  readonly VARIABLE_LOCAL: "A variable's value comes from this machine, and a device will not have it.";
  readonly PROJECT_NAME_OVERRULED: "The project names itself, but a device runs it under the application's name.";
  readonly FILE_MISSING: 'A file that the project refers to is not here, so a device must supply it.';
  readonly FILE_IGNORED: 'A file does not ship, because git ignores it.';
  readonly ARTIFACT_LEFT_OUT: 'A committed Mender artifact lies in a mounted folder, and artifacts never ship.';
  readonly SYMLINK_LEFT_OUT: 'A symlink leads nowhere, or to something that never ships.';
  readonly WHOLE_FOLDER_MOUNTED: "A service mounts the project's own folder, so all of it ships.";
  readonly MOUNT_ERASED: 'The update module erases what a service writes to a relative mount.';
  readonly MOUNT_BREAKS: "The update module renames the project's folder, so a relative mount breaks at a reboot.";
  readonly NO_RESTART_POLICY: 'A service stays down after a reboot.';
  readonly HEALTH_CHECK_SLOW: 'A health check first runs after --health-timeout has passed.';
  readonly OVERRIDE_IGNORED: 'The default override file is not applied, because git ignores it.';
  readonly OVERRIDES_NEED_COMPOSE_2: 'Several override files ship in a form that Compose 1 cannot read.';
  readonly COMPOSE_VARIABLE_UNUSED: 'A variable that chooses the files for Compose has no effect.';
  readonly RESET_IN_ALIAS: 'An alias repeats a !reset, which not every release of Compose obeys there.';
  readonly PROFILE_UNKNOWN: 'No service has a profile that was chosen.';
  readonly IMAGE_WRONG_PROGRAM: 'An image starts a program for another processor. This is checked once its layers are loaded.';
  readonly IMAGE_TOO_MANY_LAYERS: "An image has more layers than Docker's classic store loads.";
  readonly IMAGE_PLATFORM_BLANK: 'An image names no operating system or no architecture.';
  readonly COMPOSE_SETTINGS_LOST: 'The update module runs each image with none of its Compose settings.';
  readonly IMAGE_STALE: 'An image is older than a file that it is built from. --strict does not count this.';
  readonly ARTIFACTS_IN_IMAGE: 'A Dockerfile copies the artifacts of earlier jobs into its image. --strict does not count this.';
  readonly TREE_DIRTY: 'A release is built from changes that are not committed. --strict does not count this.';
};
/** The code of a warning, by which it can be allowed. */
type WarningCode = keyof typeof WARNING_CODES;
/** A way in which a project will not do on a device what it does here. */
interface Warning {
  code: WarningCode;
  /** What will happen. */
  message: string;
  /** What to do about it. */
  hint: string;
  /** The line that it is about, with the file's path from the repository's root. */
  place?: FileLocation;
}
/** The options that say what a warning does to a job. */
interface WarningOptions {
  /** Fail if the project has a warning that is not allowed. */
  strict?: boolean;
  /** The codes of warnings to leave out. */
  allowedWarnings?: string[];
}
/** One thing that `doctor` has found. */
interface Diagnosis {
  check: 'project' | 'git' | 'images' | 'key' | 'server' | 'token' | 'devices' | 'platform' | 'module';
  /** Only an `error` would make a release fail. A check is `skipped` if one that it builds on has failed. */
  status: 'ok' | 'warning' | 'error' | 'skipped';
  message: string;
  /** The remedy, unless the message holds it or none is needed. */
  hint?: string;
  code?: ErrorCode | WarningCode;
}
/** The options that name a GitHub repository and say how to reach it. */
interface GitHubOptions {
  /** The repository, as `owner/repo`. Default: GITHUB_REPOSITORY. */
  githubRepository?: string;
  /** Default: GITHUB_TOKEN, then GH_TOKEN. A public repository can be read without one. */
  githubToken?: string;
  /** Default: GITHUB_API_URL, then https://api.github.com. */
  githubApiUrl?: string;
}
/** How a release is named and labelled on the Mender server. */
interface PublishOptions {
  /** Gives deltas the release's own name. Only for servers that match depends to devices: hosted Mender and Enterprise. */
  sameName?: boolean;
  releaseNotes?: string;
  /** Added to the tags that the release has. */
  releaseTags?: string[];
}
/** An artifact that the server now has. */
interface UploadedArtifact {
  id: string;
  name: string;
  path: string;
  /** False if the server already had it. */
  uploaded: boolean;
}
/** The option that names the key with which artifacts are signed for devices. */
interface KeyOptions {
  /** The file of a private key, RSA or P-256. Default: the PEM text in `MENDER_SIGNING_KEY`. */
  key?: string;
}
/** The Sigstore services that sign. Default: those in the public instance's signing config. */
interface SigstoreOptions {
  /** A file with a signing config. Default: `DELTASHIP_SIGNING_CONFIG`. */
  signingConfig?: string;
  fulcioUrl?: string;
  /** A log with version 1 of Rekor's API. */
  rekorUrl?: string;
}
declare const RECORD_FORMAT = 1;
/** One image of a record. */
interface RecordedImage {
  /** The tag that the device knows it by. */
  tag: string;
  config: Digest;
  /** Where it can be pulled again, as `repository@digest`, if it came from a registry. */
  origin?: string;
  layers: {
    diffId: Digest;
    size: number;
  }[];
}
/**
 * The record of what an artifact installs, which travels in its meta-data. A later delta is built against this, never
 * against what a tag has come to mean.
 */
interface ReleaseRecord {
  format: typeof RECORD_FORMAT;
  name: string;
  version: string;
  module: string;
  platform: string;
  images: RecordedImage[];
  /** The digest of the Compose files and all that ships with them. */
  files: Digest;
  /** What the artifact is a delta from. */
  base: {
    version: string;
    images: Digest;
  } | null;
}
/** How artifacts are signed: with a key for the devices, with Sigstore, or both. */
interface SigningOptions extends KeyOptions, SigstoreOptions {
  /** Sign with the job's identity, and write provenance. That makes the repository's name public for good. */
  sigstore?: boolean;
  /** Also store the provenance as a GitHub attestation. It needs `sigstore`. */
  attest?: boolean;
}
/** The options of `ship` and `plan`. Each is the flag of the same name. */
interface ShipOptions extends ServerOptions, PublishOptions, TargetOptions, RolloutOptions, SigningOptions, WarningOptions, GitHubOptions {
  composeFile: string;
  deviceTypes: string[];
  /** Such as `linux/arm/v7`. */
  platform: string;
  /** The application's name. Default: the repository's folder and the Compose file's, joined by a hyphen. */
  manifestName?: string;
  /** Default: `app`. */
  module?: ModuleName;
  /** Default: `gzip`. */
  compression?: Compression;
  /** Default: `rootfs-image`. */
  softwareFilesystem?: string;
  /** The devices have Docker older than 25. Only the `app` module needs to know. */
  legacyDocker?: boolean;
  /** The seconds that the `deltaship` module gives the services to become healthy. Default: 120. */
  healthTimeout?: number;
  /** The seconds that it watches healthy services before the commit. Default: the device's setting, or else 5. */
  settleTime?: number;
  /** The seconds that it waits for the application's lock. Default: the device's setting, or else 1800. */
  lockTimeout?: number;
  /** Build the images of the services that have `build`, with `docker buildx`. Default: only with `watch`. */
  build?: boolean;
  /** Ship again whenever a file changes, until the context's signal aborts. The result is that of the last round. */
  watch?: boolean;
  /** Image archives or OCI folders, by service. */
  serviceFiles?: Record<string, string>;
  /** Image references, by service. */
  serviceImages?: Record<string, string>;
  /** More Compose files, merged over the first in order. */
  overrides?: string[];
  profiles?: string[];
  /** Files to ship even if git ignores them. */
  include?: string[];
  /** Files and folders that never ship, even from a mounted folder. */
  exclude?: string[];
  /** The variables that each device is meant to supply itself. */
  deviceVariables?: string[];
  release?: boolean;
  /** The tag being released, where HEAD may not show it. */
  tag?: string;
  tagPrefix?: string;
  /** The UUID that ends a development build's version. Default: a random one. */
  buildId?: string;
  previousVersion?: string;
  /** Default: true. */
  delta?: boolean;
  /** Whether a delta carries only the project's files that changed. Default: for devices that report a module which reads it. */
  fileDelta?: boolean;
  /** The format of a delta's patches. Default: `auto`, which is `native` for devices that report that they read it. */
  codec?: CodecChoice;
  /** Whether to build a full artifact beside a delta. Default: for a release. One that is needed is always built. */
  full?: boolean;
  /** How many of the releases that the devices run get a delta, the most common first. Default: 5. */
  maxBases?: number;
  /** Earlier artifacts. The last is the base, and those before it are what it was built on. */
  bases?: string[];
  /** False leaves the cache's records unread. Default: true. */
  cache?: boolean;
  cacheDir?: string;
  /** Default: the current folder. */
  outputDir?: string;
  artifactFilename?: string;
  dryRun?: boolean;
  /** Also work out where the first delta's bytes go, as `diff` does. */
  explain?: boolean;
  /** Fail if a delta is larger than this, such as `500kB`, `2MiB` or a number of bytes. `plan` takes no notice of it. */
  maxSize?: string | number;
  /** Also measure the update from the last release, as the action's `pr-comment` does. It has no flag. */
  compare?: boolean;
  /** Default: true, where there is a token. */
  upload?: boolean;
  /** False plans for the target and uploads, but leaves the rollout to `deploy`. */
  deploy?: boolean;
  /** Publish a release on GitHub. With this or `githubRepository`, earlier releases there serve as bases. */
  githubRelease?: boolean;
}
/** The options of `doctor`: those of the release to check. One that is missing is a finding. */
type DoctorOptions = Partial<Omit<ShipOptions, 'watch' | 'dryRun'>>;
/** What `doctor --json` prints. */
interface DoctorResult {
  /** Whether no finding is an error. */
  isReady: boolean;
  findings: Diagnosis[];
}
/**
 * Checks all that a release needs, and changes nothing. If a release would fail, it throws an `IncompleteJobError` whose
 * result has the findings.
 */
export declare const doctor: PublicJob<Partial<Omit<ShipOptions, "dryRun" | "watch">>, DoctorResult>;
/** Who must have signed an artifact. Giving `publicKey`, `workflow`, `identity` or `bundleKey` makes that check a must. */
interface TrustOptions {
  /** The file of the public key that devices have. */
  publicKey?: string;
  /** The workflow that signed: `.github/workflows/ship.yml`, or for a reusable one with `owner/repo/` before it. */
  workflow?: string;
  /** The signer of any other kind, as its certificate names it, such as a GitLab pipeline. It needs `issuer`. */
  identity?: string;
  /** The file of a public key that signed the Sigstore bundle in place of an identity, as cosign can. */
  bundleKey?: string;
  /** The `owner/repo` that called the workflow. Default: `GITHUB_REPOSITORY`. */
  githubRepository?: string;
  /** The ref that the signing job ran on, such as `refs/heads/main` or `refs/tags/v*`. */
  sourceRef?: string;
  /** Refuse an artifact that has no provenance. Default: provenance is checked if it is there. */
  requireProvenance?: boolean;
  issuer?: string;
  /** A file with Sigstore's trusted root. Default: `DELTASHIP_TRUSTED_ROOT`, or else the public one, by TUF. */
  trustedRoot?: string;
}
/** The checks that one artifact passed. */
interface Verification {
  path: string;
  name: string;
  /** The version in its record, if deltaship built it. */
  version: string | null;
  /** A check that fails is an error, so each of these either passed or was not made. */
  checks: {
    check: 'format' | 'checksums' | 'sha256 file' | 'device signature' | 'sigstore';
    made: boolean;
    detail: string;
  }[];
  /** The check of its SLSA provenance, with the commit that it was built from. */
  provenance: {
    made: boolean;
    detail: string;
    commit: string | null;
  };
}
/** The options of `fetchRelease`. */
interface FetchOptions extends GitHubOptions, TrustOptions {
  /** Default: the latest release. */
  tag?: string;
  /** What the tag has before its version. Default: whatever precedes the longest version that it ends in. */
  tagPrefix?: string;
  /** Only the artifacts whose files are named for this platform. */
  platform?: string;
  outputDir?: string;
}
/** What `fetch --json` prints. */
interface FetchResult {
  tag: string;
  artifacts: Verification[];
}
/** Downloads a GitHub Release's artifacts. No file appears until all have been verified. */
export declare const fetchRelease: PublicJob<FetchOptions, FetchResult>;
/** Which devices an application is for. With neither a group nor all devices, its releases go to none. */
interface DeviceChoice {
  deviceTypes: string[];
  platform: string;
  deviceGroup?: string;
  allDevices?: boolean;
}
/** What the user has said of the settings. `init` finds the rest, or asks for it. */
interface GivenSettings extends ServerOptions, Partial<DeviceChoice> {
  /** Default: the Compose project's own name, or else the repository's. */
  manifestName?: string;
  /** Default: `deltaship`. */
  module?: ModuleName;
  tagPrefix?: string;
}
/** The options of `init`. */
interface InitOptions extends GivenSettings {
  /** Default: the one that is found. */
  composeFile?: string;
  /** What the workflow uses, as `OWNER/REPOSITORY@REF`. Default: where this copy of deltaship came from. */
  action?: string;
  /** Take each suggested answer, and ask nothing. */
  yes?: boolean;
  dryRun?: boolean;
  /** Where to start looking. Default: the current folder. */
  folder?: string;
}
/** What `init --json` prints. */
interface InitResult {
  /** The lines under `ship:` in deltaship.yaml. */
  settings: Record<string, string | string[] | boolean>;
  files: {
    path: string;
    change: 'created' | 'extended' | 'kept';
  }[];
  /** What the user has yet to do, in order. */
  next: string[];
}
/** Sets a project up: writes deltaship.yaml, a release workflow and the lines of .gitignore. It overwrites nothing. */
export declare const init: PublicJob<InitOptions, InitResult>;
/** The part of an artifact that precedes its data: the header, the manifest and any signature. */
interface ArtifactHead extends ArtifactHeader {
  /** The names of its state scripts. */
  scripts: string[];
  signed: boolean;
  /** The bytes that a signature covers, and the signature. */
  seal: {
    manifest: Uint8Array;
    signature: string | undefined;
  };
}
/** The description of a whole artifact: its head, and the files of its payload. */
interface ArtifactContents extends ArtifactHead {
  compression: Compression;
  files: PayloadFile[];
}
/** What `inspect --json` prints. */
interface Inspection extends Omit<ArtifactContents, 'seal'> {
  bytes: number;
  sha256: string;
  /** What it installs, if deltaship built it. */
  record: ReleaseRecord | null;
  /** The codec of its patches, if it is a delta for the `deltaship` module and has any. */
  codec?: Codec;
}
/** Reads any Mender artifact of format 3, and checks all of it against its manifest. */
export declare const inspect: PublicJob<string, Inspection>;
/** How the rollout of our module went. */
interface ModuleRollout extends RolloutResult {
  /** How the devices stood before. Those with a newer module count as up to date. */
  fleet: FleetSummary;
  /** How many devices the module's artifact is for. */
  steps: {
    artifact: string;
    devices: number;
  }[];
}
/** The options of `deviceModule`. */
interface DeviceModuleOptions extends KeyOptions, ServerOptions, TargetOptions, RolloutOptions {
  /** Also write an artifact that installs the script, to this path. */
  artifact?: string;
  /** With `deploy`, the default is all that the target has. */
  deviceTypes?: string[];
  /** Install it on the target's devices that lack it or have an older one. */
  deploy?: boolean;
  dryRun?: boolean;
}
/** What `module --json` prints. With `deploy`, it has the fields of the rollout too. */
interface DeviceModule extends Partial<ModuleRollout> {
  script: string;
  artifact?: ArtifactFile;
}
/** Gives our update module's script. It can also write an artifact that installs it, or install it on devices. */
export declare const deviceModule: PublicJob<DeviceModuleOptions, DeviceModule>;
/** What `plan --json` prints. */
interface PlanResult {
  name: string;
  version: string;
  previousVersion: string | null;
  platform: string;
  artifacts: {
    kind: 'delta' | 'full';
    name: string;
    base: string | null;
    codec?: Codec;
    bytes: number;
    devices: number;
  }[];
  /** Null with no target. */
  fleet: FleetSummary | null;
  /** What the devices download in all, and how much less that is than with full artifacts alone. */
  fleetBytes: number;
  savedBytes: number;
  /** For `strategy.matrix`: the action's inputs for one job an artifact. */
  matrix: {
    include: Record<string, string | boolean>[];
  };
}
/** Says which artifact each device would get from `ship`. It builds them to learn their sizes, but keeps nothing. */
export declare const plan: PublicJob<ShipOptions, PlanResult>;
/** What to publish as a GitHub Release. */
interface GitHubReleaseRequest {
  /** The artifacts of one release, for any number of platforms. The bundle and provenance beside one go with it. */
  files: string[];
  /** Default: the release tag of the artifacts' version. */
  tag?: string;
  tagPrefix?: string;
}
/** A GitHub Release that has the artifacts, as `publish --json` prints it. */
interface GitHubReleaseResult {
  tag: string;
  url: string;
  /** Set if the release is someone else's draft, which they have yet to publish. */
  draft?: true;
}
/** The options of `publish`. */
interface PublishToGitHubOptions extends GitHubOptions, GitHubReleaseRequest {}
/** Publishes the artifacts of one version as a GitHub Release. It must run in the checkout. */
export declare const publish: PublicJob<PublishToGitHubOptions, GitHubReleaseResult>;
/** Lists the server's releases: all, or those whose names hold `name`. */
export declare const listReleases: PublicJob<ServerOptions & {
  name?: string;
}, ServerRelease[]>;
/** What `rollback --json` prints. */
interface RollbackResult extends RolloutResult {
  /** The name of the release that is undone. */
  release: string;
  /** The ids of its deployments that were aborted. */
  aborted: string[];
  /** How many devices each artifact is for. */
  steps: {
    artifact: string;
    devices: number;
  }[];
  /** The ids of the devices that get a full artifact, and why. */
  full: {
    artifact: string;
    reason: string;
    devices: string[];
  }[];
  /** The ids of the devices that cannot go back, and why. The job fails if there are any. */
  stranded: {
    reason: string;
    devices: string[];
  }[];
}
/** The options of `rollback`. */
interface RollbackOptions extends ServerOptions, TargetOptions, RolloutOptions, KeyOptions {
  /** The version that every device of the target goes to. Default: for each that took the release, the one before. */
  to?: string;
  /** The application to roll back. Default: the one whose release was sent last. */
  manifestName?: string;
  /** Of the deltas that are built. Default: `gzip`. */
  compression?: Compression;
  /** The format of their patches. Default: `auto`, which is `native` for devices that report that they read it. */
  codec?: CodecChoice;
  /** The devices have Docker older than 25. Only the `app` module needs to know. */
  legacyDocker?: boolean;
  /** The most deltas to build. Default: 5. */
  maxBases?: number;
  cacheDir?: string;
  dryRun?: boolean;
}
/**
 * Undoes the last release that was sent to a target. It aborts what is open of it, and returns each device that took it
 * to the release that it ran before, by a delta where one can be built and signed.
 */
export declare const rollback: PublicJob<RollbackOptions, RollbackResult>;
/** How a job's updates stand against `--max-size`. */
interface SizeCheck {
  maxBytes: number;
  /** The updates that were held to the limit, the largest first. With none, nothing was checked. */
  updates: UpdateSize[];
}
/** What a device on one release downloads. */
interface UpdateSize {
  /** The version that the device runs. */
  base: string;
  /** `full` where the delta saves nothing, so that the device gets the full artifact. */
  kind: 'delta' | 'full';
  bytes: number;
}
/** An artifact that a job wrote. */
interface ArtifactResult extends ArtifactFile {
  kind: 'delta' | 'full';
  /** The version that a delta applies to. */
  base: string | null;
  /** The codec of a delta's patches. Absent if it has none. */
  codec?: Codec;
}
/** An artifact that a dry run would have written. */
interface PlannedArtifact extends Pick<ArtifactResult, 'kind' | 'name' | 'base' | 'path'> {
  /** The codec that a delta's patches would have. */
  codec?: Codec;
  /** How many of the target's devices it is for. */
  devices: number;
}
/** What `ship --json` prints. */
interface ShipResult extends RolloutResult {
  name: string;
  version: string;
  previousVersion: string | null;
  platform: string;
  /** Empty in a dry run. */
  artifacts: ArtifactResult[];
  /** How the project will differ on a device, if it will. */
  warnings?: Warning[];
  /** Only in a dry run: what would be built. */
  planned?: PlannedArtifact[];
  /** With `explain`: where the bytes go of the first delta, or of the one that is over `maxSize`. */
  explanation?: Explanation;
  /** With `maxSize`: the updates that were held to it. */
  sizeCheck?: SizeCheck;
  /** With `compare`: the update from the last release. */
  comparison?: Comparison;
  githubRelease?: GitHubReleaseResult;
  /** Whether the server has the artifacts. */
  uploaded: boolean;
  /** How the target's devices stood before the job. */
  fleet?: FleetSummary;
  /** How many of them were not sent a development build, as they have its images and files already or on the way. */
  unchanged?: number;
}
/**
 * Builds a Compose application's artifacts, and signs, uploads, publishes and deploys them as asked. A failure after the
 * artifacts are built is an `IncompleteJobError`, whose result says how far the job got.
 */
export declare const ship: PublicJob<ShipOptions, ShipResult>;
/** The options of `sign`. */
interface SignOptions extends SigningOptions {
  files: string[];
  /** Replace a device signature that is there. */
  force?: boolean;
}
/** Signs artifacts from any tool, in place. None is changed unless all are sound. */
export declare const sign: PublicJob<SignOptions, {
  artifacts: ArtifactFile[];
}>;
/** The options of `status`. */
type StatusOptions = DeploymentsOptions & Pick<RolloutOptions, 'waitForDeploy' | 'deployTimeout'>;
/** The options of `status`, for which `ids` may be left out. */
type OpenStatusOptions = Omit<StatusOptions, 'ids'> & Partial<Pick<StatusOptions, 'ids'>>;
/** Reports how the named deployments stand, or else all that are open. With `waitForDeploy` it waits, and fails unless every accepted device succeeded. */
export declare const status: PublicJob<OpenStatusOptions, Outcome>;
/** The options of `tag`. */
interface TagOptions {
  /** A letter, for a second release in one hour. */
  suffix?: string;
  /** Raise the semver version and commit `VERSION`, in place of a timestamp. */
  bump?: 'major' | 'minor' | 'patch';
  /** The text before the version in this application's release tags. */
  tagPrefix?: string;
  /** Default: `origin`. */
  remote?: string;
  /** Default: the remote's main branch. */
  branch?: string;
  /** Release although there is no commit since the last release. */
  allowEmpty?: boolean;
  /** Go ahead without the context's `confirm`. */
  yes?: boolean;
  dryRun?: boolean;
  /** A folder of the checkout. Default: the current one. */
  folder?: string;
}
/** The tag that `tag` pushed, or would push. */
interface TagResult {
  /** It is empty, as is `version`, if there is nothing to release. */
  tag: string;
  version: string;
  previousTag: string | null;
  /** The commits since the previous tag, newest first, each as a short id and a subject. */
  commits: string[];
  pushed: boolean;
}
/** Cuts a release: tags the main branch with the next version, and pushes the tag. With no new commit it does nothing. */
export declare const tag: PublicJob<TagOptions, TagResult>;
/** The options that every step of a release train takes. */
interface TrainOptions extends ConfigOptions {
  /** The train's state file. Default: `deltaship-train.json` in the git folder of the integration repository. */
  state?: string;
  /** Change nothing, in the clones, the state or anywhere else. */
  dryRun?: boolean;
}
/** Where one component of a train stands. */
interface TrainComponentStatus {
  name: string;
  version: string;
  /** Whether the component gets a new tag. It is false where the release takes a version that exists already. */
  changes: boolean;
  branch: string;
  /** Whether the branch is the clone's, not the remote's. */
  local: boolean;
  /** Where that branch is now. */
  tip: string | null;
  /** The component's tag in the last build. */
  buildTag: string | null;
  /**
   * The commit of the last build. The integration repository's tag is on a leaf, a child of this commit that pins the
   * other components.
   */
  buildCommit: string | null;
}
/** Where a release train stands. */
interface TrainStatus {
  /** The product's version, or null where no train has been started. */
  version: string | null;
  finished: boolean;
  /** The step that was stopped part of the way. */
  pending: string | null;
  components: TrainComponentStatus[];
  /** The build parameters that were saved. */
  parameters: Record<string, string>;
  dryRun: boolean;
}
/** The options of `train.start`. */
interface TrainStartOptions extends TrainOptions {
  /** The version of the product, which is that of the integration repository. */
  version: string;
  /** Versions to use in place of the inferred ones, each as `COMPONENT=VERSION`. */
  set?: string[];
  /** Replace a train that is not finished. */
  force?: boolean;
}
/** A change to one ref on a component's remote. */
interface TrainChange {
  component: string;
  action: 'create' | 'update' | 'delete';
  /** The full name, such as `refs/tags/1.2.0-build1`. */
  ref: string;
  /** Where the ref points afterwards. It is null for a deletion, and for a commit that a dry run did not make. */
  commit: string | null;
}
/** The result of a step that pushes to the remotes. */
interface TrainStepResult {
  /** What this run did to the remotes, or would do. */
  changes: TrainChange[];
  dryRun: boolean;
}
/** The options of `train.follow`. */
interface TrainFollowOptions extends TrainOptions {
  /** The components to change. Default: all. */
  components?: string[];
  /** The branch to follow. Default: the one that each follows now. */
  branch?: string;
  /** Follow the clone's branch, not the remote's. */
  local?: boolean;
}
/** The options of `train.build`. */
interface TrainBuildOptions extends TrainOptions {
  /** A tag or branch of the integration repository. Default: the train's last tag. */
  version?: string;
  /** The build's parameters, each as `NAME=VALUE`. They are saved for later builds. */
  parameters?: string[];
  caCert?: string;
}
/** The build that was started, or would be. */
interface TrainBuildResult {
  version: string;
  /** The branch or tag that the workflow or pipeline runs on. */
  ref: string;
  parameters: Record<string, string>;
  /** The link to the build. It is null in a dry run. */
  url: string | null;
}
/** The options of `train.purge`. */
interface TrainPurgeOptions extends TrainOptions {
  /** Purge although the train is not finished. */
  force?: boolean;
}
/** The options of `train.images`. */
interface TrainImagesOptions extends TrainOptions {
  /** The one tag to move, `X.Y` or `latest`. Default: both. */
  only?: 'series' | 'latest';
  /** Move a tag even from a newer version. */
  allowBackwards?: boolean;
  caCert?: string;
}
/** What happened to the `X.Y` or `latest` tag of one image. */
interface TrainImageTag {
  image: string;
  tag: string;
  version: string;
  /** The digest of the image's manifest at `version`. */
  digest: string;
  /** The version that the tag pointed at, if it matched one. */
  previous: string | null;
  /** `kept` is a tag that was left alone because it would have gone backwards. */
  outcome: 'moved' | 'current' | 'kept';
}
/** The image tags that were looked at, each with its outcome. */
interface TrainImagesResult {
  tags: TrainImageTag[];
  dryRun: boolean;
}
/** The options of `train.dated`. */
interface TrainDatedOptions extends TrainOptions {
  /** The tag. Default: `saas-vYYYY.MM.DD`, in UTC. */
  name?: string;
}
/** The steps of a release train, by the names of its commands. */
export declare const train: {
  start: PublicJob<TrainStartOptions, TrainStatus>;
  status: PublicJob<TrainOptions, TrainStatus>;
  refresh: PublicJob<TrainOptions, TrainStatus>;
  follow: PublicJob<TrainFollowOptions, TrainStatus>;
  branch: PublicJob<TrainOptions, TrainStepResult>;
  record: PublicJob<TrainOptions, TrainStepResult>;
  tag: PublicJob<TrainOptions, TrainStepResult>;
  build: PublicJob<TrainBuildOptions, TrainBuildResult>;
  promote: PublicJob<TrainOptions, TrainStatus>;
  finish: PublicJob<TrainOptions, TrainStepResult>;
  purge: PublicJob<TrainPurgeOptions, TrainStepResult>;
  merge: PublicJob<TrainOptions, TrainStepResult>;
  images: PublicJob<TrainImagesOptions, TrainImagesResult>;
  dated: PublicJob<TrainDatedOptions, TrainStepResult>;
  abandon: PublicJob<TrainOptions, TrainStatus>;
};
/** The options of `upload`. */
interface UploadFilesOptions extends ServerOptions, PublishOptions {
  files: string[];
  description?: string;
}
/** Uploads artifacts from any tool to the Mender server, but for those that it has. Each is checked first. */
export declare const upload: PublicJob<UploadFilesOptions, {
  artifacts: UploadedArtifact[];
}>;
/** The options of `verify`. */
interface VerifyOptions extends TrustOptions {
  files: string[];
}
/** Checks the format, checksums, signatures and provenance of artifacts, and says which checks were made. */
export declare const verify: PublicJob<VerifyOptions, {
  artifacts: Verification[];
}>;
/** The options of `getVersion`. */
interface GetVersionOptions extends ConfigOptions {
  /** A component, a repository, an image or its last path part, a service or a container. */
  name: string;
}
/** A name, and the version that the Compose files pin for it. */
interface GetVersionResult {
  name: string;
  version: string;
}
/** Gives the version that the Compose files pin for a name. */
export declare const getVersion: PublicJob<GetVersionOptions, GetVersionResult>;
/** The options of `setVersion`. */
interface SetVersionOptions extends GetVersionOptions {
  version: string;
  dryRun?: boolean;
}
/** What `setVersion` changed, or would change. */
interface SetVersionResult extends GetVersionResult {
  /** The services whose image moves, with the tag that each had. */
  changes: {
    service: string;
    image: string;
    previous: string;
  }[];
  /** The files that change, relative to the folder of the Compose files. */
  files: string[];
  written: boolean;
}
/** Changes an image's tag wherever the Compose files pin it, and nothing else. */
export declare const setVersion: PublicJob<SetVersionOptions, SetVersionResult>;
/** What a clone has checked out, and whether that is the pinned version. */
interface CheckedOut {
  /** The tags at the commit, and the branch unless it is a temporary one. */
  refs: string[];
  /** The verdict. It is `ignored` where nothing matches and `refs` is empty. */
  status: 'matches' | 'differs' | 'ignored';
}
/** The options of `verifyVersions`. */
interface VerifyVersionsOptions extends ConfigOptions {
  /**
   * The one component to check. With no components configured, it is the image that is built from this repository, and
   * defaults to the repository's name.
   */
  name?: string;
}
/** How each component's clone compares with its pinned version, which is `recorded`. */
interface VerifyVersionsResult {
  components: (CheckedOut & {
    name: string;
    recorded: string;
  })[];
}
/** Checks that each component's clone is at the tag or branch that the Compose files pin. */
export declare const verifyVersions: PublicJob<VerifyVersionsOptions, VerifyVersionsResult>;
/** The options for writing an artifact. Each is mender-artifact's flag of the same name, with the same default. */
interface WriteOptions extends KeyOptions {
  artifactName: string;
  deviceTypes: string[];
  files?: string[];
  /** Default: `artifact.mender`. */
  outputPath?: string;
  /** `lzma` is `xz`. */
  compression?: Compression | 'lzma';
  scripts?: string[];
  /** Each is `KEY:VALUE`. */
  provides?: string[];
  depends?: string[];
  clearsProvides?: string[];
  providesGroup?: string;
  artifactNameDepends?: string[];
  dependsGroups?: string[];
  softwareFilesystem?: string;
  softwareName?: string;
  softwareVersion?: string;
  defaultSoftwareVersion?: boolean;
  defaultClearsProvides?: boolean;
}
/** The options of `writeModuleImage`. */
interface WriteModuleOptions extends WriteOptions {
  /** The update module. */
  type: string;
  /** A file with a JSON object. */
  metaData?: string;
}
/** Writes an artifact for any update module, as `mender-artifact write module-image` does. */
export declare const writeModuleImage: PublicJob<WriteModuleOptions, ArtifactFile>;
/** The options of `writeRemoval`. */
interface WriteRemovalOptions extends KeyOptions {
  /** The application's name. */
  manifestName: string;
  deviceTypes: string[];
  /** Also remove its volumes, the files that it wrote and the device's settings for it. */
  volumes?: boolean;
  /** Default: `rootfs-image`. */
  softwareFilesystem?: string;
  /** Default: the artifact's name, with `.mender`. */
  outputPath?: string;
}
/** Writes an artifact that takes an application off the devices that have our module, and clears its provides. */
export declare const writeRemoval: PublicJob<WriteRemovalOptions, ArtifactFile>;
/** The options of `writeRootfsImage`. */
interface WriteRootfsOptions extends WriteOptions {
  /** Default: true. */
  checksumProvide?: boolean;
}
/** Writes an artifact of a root file system, as `mender-artifact write rootfs-image` does. */
export declare const writeRootfsImage: PublicJob<WriteRootfsOptions, ArtifactFile>;
export type { ArtifactFile, ArtifactHeader, ArtifactResult, AutoversionOptions, AutoversionResult, BasicLogger, CacheOptions, CacheReport, CallerContext, Codec, CodecChoice, Comparison, Compression, Context, Counts, DeployOptions, DeployResult, DeploymentListing, DeploymentOutcome, DeploymentTraffic, DeploymentsOptions, DeviceFate, DeviceListing, DeviceLog, DeviceModule, DeviceModuleOptions, Diagnosis, DiffOptions, DoctorOptions, DoctorResult, Environment, ErrorCode, Explanation, FetchOptions, FetchResult, FileCost, FleetSummary, GetVersionOptions, GetVersionResult, GitHubOptions, GitHubReleaseResult, InitOptions, InitResult, Inspection, LayerCost, Logger, ModuleName, ModuleRollout, OpenStatusOptions, Outcome, PayloadFile, PlanResult, PlannedArtifact, Progress, ProjectFileCost, PublishOptions, PublishToGitHubOptions, RecordedImage, ReleaseRecord, RollbackOptions, RollbackResult, RolloutOptions, RolloutResult, RolloutState, ServerArtifact, ServerOptions, ServerRelease, SetVersionOptions, SetVersionResult, ShipOptions, ShipResult, SignOptions, SigningOptions, SizeCheck, StatusOptions, TagOptions, TagResult, Tally, TargetOptions, TrainBuildOptions, TrainBuildResult, TrainChange, TrainComponentStatus, TrainDatedOptions, TrainFollowOptions, TrainImageTag, TrainImagesOptions, TrainImagesResult, TrainOptions, TrainPurgeOptions, TrainStartOptions, TrainStatus, TrainStepResult, TrustOptions, UpdateSize, UploadFilesOptions, UploadedArtifact, Verification, VerifyOptions, VerifyVersionsOptions, VerifyVersionsResult, Warning, WarningCode, WriteModuleOptions, WriteOptions, WriteRemovalOptions, WriteRootfsOptions };