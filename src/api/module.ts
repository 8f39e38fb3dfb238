import { resolve } from 'node:path';
import type { ArtifactFile } from '../artifact/header.ts';
import { type KeyOptions, readSigningKey } from '../artifact/signature.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { extendResult, publicJob } from '../core/job.ts';
import { connectMender, type ServerOptions } from '../mender/connect.ts';
import { resolveDeviceNames } from '../rollout/device-names.ts';
import { parseRolloutPolicy, type RolloutOptions } from '../rollout/policy.ts';
import { parseTarget, TARGET_HINT, type TargetOptions } from '../rollout/target.ts';
import { deployModule, type ModuleRollout } from '../setup/deploy-module.ts';
import { type OwnModule, readOwnModule, writeModuleArtifact } from '../setup/module-artifact.ts';

/** The options of `deviceModule`. */
export interface DeviceModuleOptions extends KeyOptions, ServerOptions, TargetOptions, RolloutOptions {
  /** Also write an artifact that installs the script, to this path. */
  artifact?: string;
  /** With `deploy`, the default is all that the target has. */
  deviceTypes?: string[];
  /** Install it on the target's devices that lack it or have an older one. */
  deploy?: boolean;
  dryRun?: boolean;
}

/** What `module --json` prints. With `deploy`, it has the fields of the rollout too. */
export interface DeviceModule extends Partial<ModuleRollout> {
  script: string;
  artifact?: ArtifactFile;
}

/** Gives our update module's script. It can also write an artifact that installs it, or install it on devices. */
export const deviceModule = publicJob(async (options: DeviceModuleOptions, context: Context): Promise<DeviceModule> => {
  const { artifact, deviceTypes = [] } = options;
  const own = await readOwnModule();
  const { script } = own;
  if (options.deploy) return deployToTarget(own, options, context);
  if (parseTarget(options) || options.dryRun || parseRolloutPolicy(options, {}).mode !== 'send')
    throw new DeltashipError(
      'USAGE',
      'A target, a rollout and a dry run are for installing the module.',
      'Add --deploy.',
    );
  if (!artifact && deviceTypes.length > 0)
    throw new DeltashipError('USAGE', '--device-type is for an artifact.', 'Add --artifact FILE, or --deploy.');
  if (!artifact) return { script };

  const key = await readSigningKey(options, context);
  const { name, path, bytes, sha256 } = await writeModuleArtifact(
    own,
    { path: resolve(artifact), deviceTypes, key },
    context,
  );
  return { script, artifact: { name, path, bytes, sha256 } };
});

async function deployToTarget(own: OwnModule, options: DeviceModuleOptions, context: Context): Promise<DeviceModule> {
  const written = parseTarget(options);
  if (!written) throw new DeltashipError('USAGE', '--deploy needs a target.', TARGET_HINT);
  if (options.artifact)
    throw new DeltashipError('USAGE', '--artifact cannot go with --deploy.', 'Give one or the other.');
  const policy = parseRolloutPolicy(options, written, context.env);
  const key = await readSigningKey(options, context);
  const client = await connectMender(options, context, 'A deployment');
  const target = await resolveDeviceNames(client, written, context.log);
  const request = { target, policy, key, deviceTypes: options.deviceTypes ?? [], isDryRun: options.dryRun ?? false };
  return extendResult<DeviceModule>({ script: own.script }, deployModule(client, own, request, context));
}
