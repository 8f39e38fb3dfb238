import { appendFile } from 'node:fs/promises';
import * as core from '@actions/core';
import type { Command, Flag } from '../cli/command.ts';
import { COMMON_FLAGS } from '../cli/flags/common.ts';
import { isTargetInput, listInputs, parseInputs, readConfiguredDefaults, requireOptions } from '../cli/inputs.ts';
import { createInterruptSignal, reportFailure, useAllCores } from '../cli/process.ts';
import { type DeltashipError, IncompleteJobError } from '../core/errors.ts';
import type { LineLogger } from '../core/line-logger.ts';
import type { LogLevel } from '../core/logger.ts';
import type { PlanResult, ShipOptions, ShipResult, TagResult } from '../index.ts';
import { createGitIdentity, readWorkflowDefaults } from './defaults.ts';
import { ACTION_COMMANDS, ACTION_INPUTS, type ACTION_OUTPUTS } from './interface.ts';
import { createWorkflowLogger } from './logger.ts';
import { withPullRequestComment } from './pr-comment.ts';
import { withRunnerCache } from './runner-cache.ts';
import { formatJobSummary, type JobSettings } from './summary.ts';

/** The parsed values of `ACTION_INPUTS`. */
interface ActionInputs {
  command?: string;
  menderPat?: string;
  signingKey?: string;
  githubToken?: string;
  prComment?: boolean;
  actionsCache?: boolean;
}

/**
 * Runs the command that the inputs name, and writes the outputs and the job summary. A failure sets the exit status.
 */
export async function runAction(): Promise<void> {
  let log = createWorkflowLogger('info');
  let command: Command | undefined;
  let result: unknown;
  let failure: DeltashipError | undefined;
  const settings: JobSettings = { options: {}, env: process.env, redact: (text) => log.redact(text) };
  useAllCores();
  try {
    log = createWorkflowLogger(readLogLevel());
    const own: ActionInputs = readInputs(ACTION_INPUTS);
    command = ACTION_COMMANDS.find(({ name }) => name === (own.command ?? 'ship')) as Command;
    result = await runCommand(command, own, log, settings);
  } catch (error) {
    failure = reportFailure(error, log);
    result = error instanceof IncompleteJobError ? error.result : undefined;
    process.exitCode = 1;
  }
  if (result) setOutputs(result);
  const summaryPath = process.env.GITHUB_STEP_SUMMARY;
  if (summaryPath) await appendFile(summaryPath, formatJobSummary(command, result, failure, settings));
}

async function runCommand(
  command: Command,
  { menderPat, signingKey, githubToken, prComment, actionsCache = true }: ActionInputs,
  log: LineLogger,
  settings: JobSettings,
): Promise<unknown> {
  for (const token of [menderPat, githubToken, process.env.MENDER_PAT?.trim()]) if (token) log.secret(token);
  const env = {
    ...createGitIdentity(process.env),
    ...process.env,
    ...(signingKey && { MENDER_SIGNING_KEY: signingKey }),
  };
  const context = { log, env, signal: createInterruptSignal() };
  const given = readInputs(listInputs(command));
  const chosen = { ...(await readConfiguredDefaults(command, given)), ...given };
  requireOptions(command, chosen, ({ long }) => [`The input ${long}`, 'Inputs go under "with:".']);
  const options = {
    ...(await readWorkflowDefaults(command.name, chosen, env)),
    ...chosen,
    menderPat,
    githubToken,
  } as ShipOptions;
  Object.assign(settings, { options, env });
  const run = (final: ShipOptions): Promise<unknown> => command.run(final as never, context);
  const job = (): Promise<unknown> =>
    command.name === 'ship' && prComment ? withPullRequestComment(options, context, run) : run(options);
  return command.name === 'ship' && actionsCache && !options.dryRun ? withRunnerCache(options, context, job) : job();
}

function readInputs(flags: Record<string, Flag>): Record<string, unknown> {
  const read = (name: string): string =>
    core.getInput(name) || core.getInput(name, { trimWhitespace: !isTargetInput(name) });
  return parseInputs(flags, read, (name) => `The input ${name}`);
}

function readLogLevel(): LogLevel {
  const { logLevel: level = 'info', verbose } = readInputs(COMMON_FLAGS);
  return verbose || core.isDebug() ? 'debug' : (level as LogLevel);
}

function setOutputs(result: Partial<ShipResult & TagResult & Pick<PlanResult, 'matrix'>>): void {
  const outputs: Record<keyof typeof ACTION_OUTPUTS, unknown> = {
    version: result.version,
    'previous-version': result.previousVersion,
    'release-name': result.name && `${result.name}-${result.version}`,
    artifacts: result.artifacts,
    deployments: result.deployments,
    'rollout-state': result.state,
    tag: result.tag ?? result.githubRelease?.tag,
    matrix: result.matrix,
    result,
  };
  for (const [name, value] of Object.entries(outputs)) core.setOutput(name, value);
}
