import { realpath } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { type Config, loadConfig } from '../config/config.ts';
import { CONFIG_NAME } from '../config/find-config.ts';
import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { isCheckout } from '../git/folders.ts';
import { openRepository } from '../git/repository.ts';
import { type Addition, planFile, writeAdditions } from '../setup/init/additions.ts';
import { findComposeFile } from '../setup/init/find-project.ts';
import { createInterview } from '../setup/init/interview.ts';
import { type ProjectSetup, planConfig, planIgnoreLines, planWorkflow } from '../setup/init/plan-files.ts';
import { chooseSettings, type GivenSettings } from '../setup/init/settings.ts';
import { nameAction, UNKNOWN_OWNER } from '../setup/init/workflow-text.ts';
import { openCheckout, readCheckoutProject } from '../ship/checkout.ts';

/** The options of `init`. */
export interface InitOptions extends GivenSettings {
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
export interface InitResult {
  /** The lines under `ship:` in deltaship.yaml. */
  settings: Record<string, string | string[] | boolean>;
  files: { path: string; change: 'created' | 'extended' | 'kept' }[];
  /** What the user has yet to do, in order. */
  next: string[];
}

/** Sets a project up: writes deltaship.yaml, a release workflow and the lines of .gitignore. It overwrites nothing. */
export const init = publicJob(async (options: InitOptions, context: Context): Promise<InitResult> => {
  const folder = await realpath(options.folder ?? '.');
  const interview = createInterview(options.yes ?? false, context);
  const action = await nameAction(options.action, context);
  const nearest = await loadConfig({ folder });
  const named = options.composeFile && resolve(folder, options.composeFile);
  const configured =
    typeof nearest?.ship?.['manifest-file'] === 'string' && resolve(nearest.folder, nearest.ship['manifest-file']);
  const isElsewhere = configured && nearest?.folder !== folder && relative(folder, configured).startsWith('..');
  const composeFile =
    named ||
    (!isElsewhere && configured) ||
    (await findComposeFile(folder, await openRepository(folder, context), interview));
  const checkout = await openCheckout([composeFile], context);
  const project = await readCheckoutProject(checkout, [], context);
  const root = checkout.repository?.root ?? folder;

  // A second application of the repository gets a file of its own, in the folder where init runs.
  const isAnother = configured && configured !== composeFile && nearest?.folder !== folder;
  const existing = isAnother ? undefined : nearest;
  const configPath = existing?.path ?? join(isAnother ? folder : root, CONFIG_NAME);
  if (existing?.ship) warnOfUnwritten(options, existing, context);
  const settings =
    existing?.ship ??
    (await chooseSettings(options, { checkout, project, folder: dirname(configPath) }, interview, context));

  const setup = { root, project, configPath, settings };
  const workflow = await planWorkflow(setup, action);
  const additions = [
    await (existing?.ship ? planFile(configPath, '') : planConfig(setup)),
    workflow,
    ...(await planIgnoreLines({ ...setup, root: checkout.root })),
  ];
  if (!options.dryRun) await writeAdditions(additions);
  const files = additions.map(({ path, change }) => ({ path, change }));
  return { settings, files, next: listNextSteps(setup, workflow, relative(folder, workflow.path), context) };
});

function warnOfUnwritten(options: InitOptions, { path, ship = {} }: Config, { log }: Context): void {
  const { manifestName, module, deviceTypes, platform, deviceGroup, allDevices, tagPrefix, menderHost } = options;
  const given = {
    ...{ 'manifest-name': manifestName, module, 'device-type': deviceTypes, platform, 'device-group': deviceGroup },
    ...{ 'all-devices': allDevices, 'tag-prefix': tagPrefix, 'mender-host': menderHost },
  };
  for (const [name, value] of Object.entries(given)) {
    if (value !== undefined && String(value) !== String(ship[name]))
      log.warn(`--${name} was not written, as init overwrites nothing. Change it in ${path}.`);
  }
}

function listNextSteps(
  { settings, root }: ProjectSetup,
  workflow: Addition,
  workflowName: string,
  { env }: Context,
): string[] {
  const hasTarget = ['device-group', 'all-devices', 'device', 'filter'].some((name) => name in settings);
  const isNew = workflow.change === 'created';
  const steps = [
    !env.MENDER_PAT && 'Set MENDER_PAT to a personal access token of the Mender server.',
    !hasTarget && `Add "device-group: NAME" to ${CONFIG_NAME}. Until then, releases go to no device.`,
    isCheckout(root)
      ? 'Commit these files.'
      : 'Run "git init" and commit these files, as a release takes its version from git.',
    settings.module === 'deltaship' && 'Run "deltaship module --deploy" to put the update module on the devices.',
    'Run "deltaship doctor" to check that a release would work.',
    'Tag a commit, as in "git tag v1.0.0", and run "deltaship --release".',
    isNew && 'For releases from GitHub, give the repository the secret MENDER_PAT.',
    isNew &&
      workflow.text.includes(`${UNKNOWN_OWNER}/`) &&
      `In ${workflowName}, replace ${UNKNOWN_OWNER} with the GitHub account that you got deltaship from.`,
  ];
  return steps.filter((step) => typeof step === 'string');
}
