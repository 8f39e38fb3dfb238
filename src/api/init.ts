import { realpath } from 'node:fs/promises';
import { dirname, relative } from 'node:path';
import type { Config } from '../config/config.ts';
import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { planFile, writeAdditions } from '../setup/init/additions.ts';
import { createInterview } from '../setup/init/interview.ts';
import { locateProject } from '../setup/init/locate-project.ts';
import { listNextSteps } from '../setup/init/next-steps.ts';
import { planConfig, planIgnoreLines, planWorkflow } from '../setup/init/plan-files.ts';
import { chooseSettings, type GivenSettings } from '../setup/init/settings.ts';
import { nameAction } from '../setup/init/workflow-text.ts';
import { readCheckoutProject } from '../ship/checkout.ts';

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
  const { checkout, root, configPath, existing } = await locateProject(folder, options.composeFile, interview, context);
  const project = await readCheckoutProject(checkout, [], context);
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
