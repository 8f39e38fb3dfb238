import type { Command } from '../cli/command.ts';
import type { Environment } from '../core/context.ts';
import { silentLogger } from '../core/logger.ts';
import type { DeltashipError, ShipResult } from '../index.ts';
import { chooseMenderHost } from '../mender/connect.ts';
import { parseServerUrl } from '../mender/connection.ts';
import { codeBlock, element, type Html, joinBlocks } from './html.ts';
import { redactData } from './redact.ts';
import { formatArtifacts } from './summary/artifacts.ts';
import { formatHeadline } from './summary/headline.ts';
import type { DeployingJob, SummaryOptions } from './summary/job.ts';
import { formatDeviceLogs, formatRollout } from './summary/rollout.ts';
import { formatDeltaCosts, formatSizes } from './summary/sizes.ts';
import { formatWayBack } from './summary/way-back.ts';

/** What a job ran with. */
export interface JobSettings {
  options: SummaryOptions;
  env: Environment;
  /** Hides the job's secrets in a text. */
  redact(text: string): string;
}

/** GitHub drops a summary of over 1 MiB. */
const MAX_SUMMARY_BYTES = 1_000_000;

/**
 * Formats a job's result and its error, if any, as the HTML of a GitHub job summary. `settings` are absent if the job
 * failed before it had its options.
 */
export function formatJobSummary(
  command: Command | undefined,
  givenResult: unknown,
  givenError: DeltashipError | undefined,
  settings?: JobSettings,
): string {
  const { redact = (text: string): string => text } = settings ?? {};
  const result = redactData(givenResult, redact);
  const error = givenError && { code: givenError.code, text: redact(`${givenError.message} ${givenError.hint}`) };
  const failure = error ? [element('p', element('strong', error.code), `: ${error.text}`)] : [];
  const job = command && result && settings ? toDeployingJob(command, { result, error }, settings) : undefined;
  if (job)
    return joinBlocks([element('h3', formatHeadline(job)), ...failure, ...formatDetails(job)], MAX_SUMMARY_BYTES);

  const headline = `${error ? '❌ Failed' : '✅ Done'}: deltaship ${command?.name ?? ''}`.trim();
  const output =
    command && result ? [command.format(result, (settings?.options ?? {}) as never)].flat().join('\n') : '';
  return joinBlocks([element('h3', headline), ...failure, ...(output ? [codeBlock(output)] : [])], MAX_SUMMARY_BYTES);
}

function toDeployingJob(
  { name }: Command,
  ending: Pick<DeployingJob, 'error'> & { result: unknown },
  { options, env, redact }: JobSettings,
): DeployingJob | undefined {
  if (!['ship', 'deploy', 'rollback'].includes(name)) return undefined;
  // A job that only builds never uses the server's address, so it may be a wrong one.
  const usesServer = name !== 'ship' || (ending.result as ShipResult).uploaded;
  const server = usesServer ? parseServerUrl(chooseMenderHost(options, env).trim(), { log: silentLogger }) : '';
  const hasKeyText = Boolean(env.MENDER_SIGNING_KEY?.trim());
  return { ...ending, command: name, options: redactData(options, redact), server, hasKeyText } as DeployingJob;
}

function formatDetails(job: DeployingJob): Html[] {
  const rollout = [...formatRollout(job), ...formatWayBack(job), ...formatDeviceLogs(job.result)];
  if (job.command !== 'ship') return rollout;
  const { explanation, comparison } = job.result;
  const build = [...formatSizes(job.result), ...formatArtifacts(job.result)];
  const isExplained = explanation?.bytes === comparison?.explanation?.bytes;
  return [
    ...rollout,
    ...(rollout.length > 0 && build.length > 0 ? [element('h4', 'The build')] : []),
    ...build,
    ...(explanation && !isExplained ? formatDeltaCosts(explanation) : []),
  ];
}
