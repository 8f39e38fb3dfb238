import type { Command } from '../cli/command.ts';
import { readConfiguredDefaults } from '../cli/configured-defaults.ts';
import { listInputs, type Options, parseInputs } from '../cli/inputs.ts';
import { mergeSettings, omitRollout, requireOptions } from '../cli/settings.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { createRunBuildId, findReasonToSkip, inferRunDefaults } from './defaults.ts';
import { createJobEnvironment } from './environment.ts';
import { readEvent, type WorkflowEvent } from './event.ts';
import { type InputTexts, refuseUntakenInputs } from './inputs.ts';
import { ACTION_COMMANDS, ACTION_INPUTS, type OwnInputs } from './interface.ts';

/** What one step of a workflow is to do. */
export interface ActionJob {
  command: Command;
  options: Options;
  own: OwnInputs;
  context: Context;
  /** Set if there is nothing to do. */
  reasonToSkip?: string;
}

const formatLabel = (name: string): string => `The input ${name}`;

/** Parses the inputs that the action has beside the flags of its command. */
export function parseOwnInputs(texts: InputTexts): OwnInputs {
  return parseInputs(ACTION_INPUTS, (name) => texts[name], formatLabel);
}

/** Gives the command that the inputs name. */
export function chooseCommand({ command = 'ship' }: OwnInputs): Command {
  return ACTION_COMMANDS.find(({ name }) => name === command) as Command;
}

/** Works out a job from the inputs, the variables, deltaship.yaml and the run. Wrong input fails here, before any work. */
export async function resolveActionJob(
  texts: InputTexts,
  stepContext: Context,
  buildId: string = createRunBuildId(stepContext.env),
): Promise<ActionJob> {
  const own = parseOwnInputs(texts);
  const command = chooseCommand(own);
  refuseUntakenInputs(command, texts);
  const given = parseInputs(listInputs(command), (name) => texts[name], formatLabel);
  if (given.key && own.signingKey)
    throw new DeltashipError('USAGE', 'The input key contradicts signing-key.', 'Give one or the other.');

  const context = { ...stepContext, env: createJobEnvironment(own, stepContext.env) };
  const { env, log } = context;
  const [configured, event] = await Promise.all([readConfiguredDefaults(command, given, env), readEvent(env)]);
  // What is not merged yet is no release, whatever the file says.
  if (event.pullRequest) delete configured.release;
  const chosen = { ...configured, ...given };
  const reasonToSkip = findReasonToSkip(command.name, { ...chosen, release: given.release as boolean }, event);
  if (reasonToSkip) return { command, options: {}, own, context, reasonToSkip };

  const implied = inferRunDefaults(command.name, chosen, { event, env, buildId });
  const settings = mergeSettings(command, { given, configured, implied }, log);
  requireOptions(command, settings, ({ long }) => [formatLabel(long), 'Inputs go under "with:".']);
  const options = { ...settings, menderPat: own.menderPat, githubToken: own.githubToken };
  const job = { command, options, own, context };
  return { ...job, options: limitUntrustedRun(job, event) };
}

/** GitHub gives no secrets and no identity to a fork's pull request, nor to Dependabot, so such a run only builds. */
function limitUntrustedRun({ command, options, own, context }: ActionJob, { isFromFork }: WorkflowEvent): Options {
  const { env, log } = context;
  const isDependabot = env.GITHUB_ACTOR === 'dependabot[bot]' && !own.menderPat && !env.MENDER_PAT;
  if (!['ship', 'plan'].includes(command.name) || !(isFromFork || isDependabot)) return options;
  log.info(`This run is for ${isFromFork ? "a fork's pull request" : 'Dependabot'}, so it only builds.`);
  // A development build publishes nothing anyway, and still takes its base from GitHub.
  const publishing = options.release ? { githubRelease: false } : {};
  return { ...omitRollout(options), ...publishing, upload: false, sigstore: false, attest: false };
}
