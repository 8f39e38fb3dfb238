import { CONFIG_NAME } from '../../config/find-config.ts';
import type { Context } from '../../core/context.ts';
import { isCheckout } from '../../git/folders.ts';
import type { Addition } from './additions.ts';
import type { ProjectSetup } from './plan-files.ts';
import { UNKNOWN_OWNER } from './workflow-text.ts';

/** Lists what the user has yet to do after `init`, in order. */
export function listNextSteps(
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
    `Tag a commit, as in "git tag ${settings['tag-prefix'] ?? ''}v1.0.0", and run "deltaship --release".`,
    isNew && 'For releases from GitHub, give the repository the secret MENDER_PAT.',
    isNew &&
      workflow.text.includes(`${UNKNOWN_OWNER}/`) &&
      `In ${workflowName}, replace ${UNKNOWN_OWNER} with the GitHub account that you got deltaship from.`,
  ];
  return steps.filter((step) => typeof step === 'string');
}
