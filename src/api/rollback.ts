import type { KeyOptions } from '../artifact/signature.ts';
import { readSigningKey } from '../artifact/signature.ts';
import { cacheFolder } from '../cache/folder.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { parseChoice } from '../core/validate.ts';
import { readCaCertificate } from '../http/ca-certificate.ts';
import { COMPRESSIONS, requireCompressor } from '../io/compress.ts';
import type { Compression } from '../io/decompress.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { connectMender } from '../mender/connect.ts';
import { findModule } from '../payload/modules.ts';
import { resolveDeviceNames } from '../rollout/device-names.ts';
import type { LastRelease } from '../rollout/last-release.ts';
import { findLastRelease } from '../rollout/last-release.ts';
import type { RolloutOptions } from '../rollout/policy.ts';
import { parseRolloutPolicy } from '../rollout/policy.ts';
import type { Target, TargetOptions } from '../rollout/target.ts';
import { parseTarget, TARGET_HINT } from '../rollout/target.ts';
import { type CodecChoice, parseDeltaPolicy } from '../ship/delta-chooser.ts';
import { DEFAULT_MAX_BASES } from '../ship/delta-planner.ts';
import { EarlierReleases } from '../ship/earlier-releases.ts';
import { ReleaseRebuilder } from '../ship/release-rebuilder.ts';
import type { RollbackResult } from '../ship/roll-back.ts';
import { rollBack } from '../ship/roll-back.ts';
import { withWorkspace } from '../ship/workspace.ts';
import { parseVersion } from '../version/version.ts';

/** The options of `rollback`. */
export interface RollbackOptions extends ServerOptions, TargetOptions, RolloutOptions, KeyOptions {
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
export const rollback = publicJob(async (options: RollbackOptions, context): Promise<RollbackResult> => {
  const written = parseTarget(options);
  if (!written) throw new DeltashipError('USAGE', 'A rollback needs a target.', TARGET_HINT);
  if (options.to?.trim() === '')
    throw new DeltashipError('USAGE', '--to is empty.', 'Give a version, or leave it out.');
  const policy = parseRolloutPolicy(options, written, context.env);
  const compression = parseChoice(options.compression ?? 'gzip', COMPRESSIONS, '--compression');
  requireCompressor(compression);
  const { dryRun: isDryRun = false, legacyDocker = false, maxBases = DEFAULT_MAX_BASES, codec } = options;
  const settings = { key: await readSigningKey(options, context), compression, codec, legacyDocker, isDryRun };
  const client = await connectMender(options, context, 'A rollback');
  const target = await resolveDeviceNames(client, written, context.log);
  const last = await requireLastRelease(client, target, options.manifestName?.trim().normalize());
  const module = findModule(last.module);
  // Only for its errors, which must come before anything is aborted.
  if (module) parseDeltaPolicy({ codec }, module);

  const cacheDir = cacheFolder(options.cacheDir, context.env);
  const ca = await readCaCertificate(options.caCert);
  return withWorkspace({ cacheDir, ca, isReadOnly: isDryRun }, context, async (workspace) => {
    const releases = new EarlierReleases(client, last, new ReleaseRebuilder(client, settings, workspace), maxBases);
    const to = options.to === undefined ? undefined : await requireDestination(options.to.trim(), last, releases);
    context.log.info(`The last release sent to the target is ${last.application}-${last.version}.`);
    return rollBack(client, { target, policy, last, to, releases, isDryRun }, workspace);
  });
});

async function requireLastRelease(
  client: MenderClient,
  target: Target,
  application: string | undefined,
): Promise<LastRelease> {
  const last = await findLastRelease(client, target, application);
  if (last) return last;
  const message = `No release${application ? ` of ${application}` : ''} has been deployed to the target, so there is none to undo.`;
  throw new DeltashipError('ROLLBACK_IMPOSSIBLE', message, 'To send it a release, use "deltaship deploy".');
}

/** Takes a version as a tag or a release's name may have it, too. */
async function requireDestination(
  given: string,
  { application, version: undone }: LastRelease,
  releases: EarlierReleases,
): Promise<string> {
  const version = given.startsWith(`${application}-`)
    ? given.slice(application.length + 1)
    : (parseVersion(given)?.text ?? given);
  if (version === undone) {
    throw new DeltashipError(
      'USAGE',
      `--to is ${version}, which is the release to undo.`,
      'Name another version, or leave --to out.',
    );
  }
  await releases.load(version);
  if (releases.get(version)) return version;
  const hint = `See "deltaship releases ${application}" for those that it has.`;
  throw new DeltashipError('ROLLBACK_IMPOSSIBLE', `The server has no release named ${application}-${version}.`, hint);
}
