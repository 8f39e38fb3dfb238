import type { WarningOptions } from '../core/warnings.ts';
import type { GitHubOptions } from '../github/client.ts';
import type { Compression } from '../io/decompress.ts';
import type { ServerOptions } from '../mender/connect.ts';
import type { PublishOptions } from '../mender/upload-release.ts';
import type { ModuleName } from '../payload/update-module.ts';
import type { RolloutOptions } from '../rollout/policy.ts';
import type { TargetOptions } from '../rollout/target.ts';
import type { CodecChoice } from './delta-chooser.ts';
import type { SigningOptions } from './sign.ts';

/** The options of `ship` and `plan`. Each is the flag of the same name. */
export interface ShipOptions
  extends ServerOptions,
    PublishOptions,
    TargetOptions,
    RolloutOptions,
    SigningOptions,
    WarningOptions,
    GitHubOptions {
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
