import { sum } from '../../core/sum.ts';
import { plural } from '../../core/wording.ts';
import { codeBlock, element, type Html } from '../html.ts';
import type { DeployingJob } from './job.ts';

/** A longer command leaves no room in the summary for the rest. It holds about 15,000 device ids. */
const MAX_COMMAND_LENGTH = 700_000;

type FlagValues = Record<string, string | string[] | boolean | undefined>;

/** Formats the command that undoes a job, if the job sent anything. */
export function formatWayBack(job: DeployingJob): Html[] {
  if (job.result.deployments.length === 0) return [];
  if (job.command === 'rollback') {
    const words = ['deploy', ...formatFlags(toTargetFlags(job)), ...formatOperand(job.result.release)];
    return [element('h4', 'To send the release again'), formatCommand(words), element('p', 'It needs MENDER_PAT.')];
  }
  const application = job.command === 'ship' ? job.result.name : job.result.application;
  const heading = element('h4', 'To roll back');
  if (job.error?.code === 'ROLLOUT_SUPERSEDED')
    return [heading, element('p', 'Another release has been sent since, and a rollback would undo that one.')];
  if (!application) return [heading, element('p', 'Deploy the earlier release, as deltaship did not build this one.')];
  return [heading, ...formatRollback(job, application)];
}

function formatRollback(job: DeployingJob & { command: 'ship' | 'deploy' }, application: string): Html[] {
  const { key, compression, legacyDocker, filters = [] } = job.options;
  const lasting = filters.filter((filter) => !isAboutRelease(filter, application));
  const target = toTargetFlags(job, lasting);
  const flags = { 'manifest-name': application, ...target, key, compression, 'legacy-docker': legacyDocker };
  const unknown = sum(job.result.fleet?.behind.map(({ version, devices }) => (version ? 0 : devices)) ?? []);
  const notes = [
    `It needs MENDER_PAT${job.hasKeyText && !key ? ' and MENDER_SIGNING_KEY' : ''}, and undoes the last release that was sent to these devices.`,
    lasting.length < filters.length &&
      'It has no filter by release, which updated devices would not meet. Check its reach with --dry-run.',
    unknown > 0 && `For ${plural(unknown, 'device')}, no earlier release is known to go back to.`,
  ];
  return [formatCommand(['rollback', ...formatFlags(flags)]), element('p', notes.filter(Boolean).join(' '))];
}

/** Says whether a filter is on an attribute that installing the application changes. */
function isAboutRelease(filter: string, application: string): boolean {
  const attribute = (filter.split(/!?=/)[0] as string).trim().replace(/^inventory:\s*/, '');
  return (
    attribute === 'artifact_name' || ['version', 'images'].some((key) => attribute.endsWith(`.${application}.${key}`))
  );
}

function toTargetFlags({ server, options }: DeployingJob, filters = options.filters ?? []): FlagValues {
  const { caCert, deviceGroup, devices = [], allDevices } = options;
  // A system limits the length of one argument, so each id has its own.
  const ids = devices.flatMap((text) => text.split(/[\s,]+/).filter(Boolean));
  return {
    'mender-host': server,
    'ca-cert': caCert,
    'device-group': deviceGroup,
    device: ids,
    filter: filters,
    'all-devices':
      allDevices || (!deviceGroup && ids.length + filters.length === 0 && Boolean(options.filters?.length)),
  };
}

function formatFlags(flags: FlagValues): string[] {
  return Object.entries(flags).flatMap(([name, values]) =>
    [values || []].flat().map((value) => {
      if (value === true) return `--${name}`;
      return `--${name}${value.startsWith('-') ? '=' : ' '}${quote(value)}`;
    }),
  );
}

function formatOperand(value: string): string[] {
  return [...(value.startsWith('-') ? ['--'] : []), quote(value)];
}

/** Quotes a word for a POSIX shell. */
function quote(word: string): string {
  return /^[\w+,./:@-][\w%+,./:=@-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function formatCommand(words: string[]): Html {
  const block = codeBlock(['deltaship', ...words].join(' '));
  if (block.html.length <= MAX_COMMAND_LENGTH) return block;
  return element('p', `Run "deltaship ${words[0]}" with this job's server and target, which is too long to show.`);
}
