import { appendFile } from 'node:fs/promises';
import * as core from '@actions/core';
import { createInterruptSignal, reportFailure, useAllCores } from '../cli/process.ts';
import { type DeltashipError, IncompleteJobError } from '../core/errors.ts';
import type { LineLogger } from '../core/line-logger.ts';
import type { LogLevel } from '../core/logger.ts';
import type { ShipOptions } from '../index.ts';
import { readStepInputs } from './inputs.ts';
import type { OwnInputs } from './interface.ts';
import { type ActionJob, parseOwnInputs, resolveActionJob } from './job.ts';
import { createWorkflowLogger } from './logger.ts';
import { listOutputs } from './outputs.ts';
import { withRunnerCache } from './runner-cache.ts';
import { formatJobSummary } from './summary.ts';
import { checkTimeLimit } from './time-limit.ts';
import { readWorkflowCall } from './workflow/call.ts';
import { planWorkflowStep, type Step } from './workflow/step.ts';

/**
 * Runs the command that the inputs name, and writes the outputs and the job summary. A failure sets the exit status.
 */
export async function runAction(): Promise<void> {
  let log = createWorkflowLogger('info');
  let step: Step = {};
  let result: unknown;
  let failure: DeltashipError | undefined;
  useAllCores();
  try {
    const texts = readStepInputs(process.env);
    const call = readWorkflowCall(texts);
    log = createStepLogger(parseOwnInputs(call?.targets[0] ?? texts));
    const context = { log, env: process.env, signal: createInterruptSignal() };
    step = call ? await planWorkflowStep(call, context) : { job: await resolveActionJob(texts, context) };
    if (step.job?.reasonToSkip) log.warn(step.job.reasonToSkip);
    else if (step.job) result = await runJob(step.job);
    await step.finish?.();
  } catch (error) {
    failure = reportFailure(error, log);
    result = error instanceof IncompleteJobError ? error.result : result;
    process.exitCode = 1;
  }
  const outputs = { ...(result ? listOutputs(result) : {}), skipped: Boolean(step.job?.reasonToSkip), ...step.outputs };
  for (const [name, value] of Object.entries(outputs)) core.setOutput(name, value);
  const summaryPath = process.env.GITHUB_STEP_SUMMARY;
  if (summaryPath && (result || failure))
    await appendFile(summaryPath, log.redact(formatJobSummary(step.job?.command, result, failure)));
}

function createStepLogger({ logLevel = 'info', verbose, menderPat, githubToken }: OwnInputs): LineLogger {
  const log = createWorkflowLogger(verbose || core.isDebug() ? 'debug' : (logLevel as LogLevel));
  for (const token of [menderPat, githubToken, process.env.MENDER_PAT?.trim()]) if (token) log.secret(token);
  return log;
}

function runJob({ command, options, own: { actionsCache = true }, context }: ActionJob): Promise<unknown> {
  if (options.deploy !== false) checkTimeLimit(options, context);
  const run = (): Promise<unknown> => command.run(options as never, context);
  const isCached = command.name === 'ship' && actionsCache && !options.dryRun;
  return isCached ? withRunnerCache(options as unknown as ShipOptions, context, run) : run();
}
