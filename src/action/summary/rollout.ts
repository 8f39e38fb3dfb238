import { formatRolloutState } from '../../cli/format/outcome.ts';
import { sum } from '../../core/sum.ts';
import { formatBytes, plural } from '../../core/wording.ts';
import type { DeploymentTraffic, DeviceFate, FleetSummary, RolloutResult, Tally } from '../../index.ts';
import { codeBlock, element, fold, type Html, type Inline, link, table } from '../html.ts';
import type { DeployingJob } from './job.ts';
import { formatShare } from './sizes.ts';

const MAX_LOGS = 20;

const FATE_TITLES: Record<DeviceFate, string> = {
  succeeded: 'Succeeded',
  failed: 'Failed',
  aborted: 'Aborted',
  underWay: 'Under way',
  pending: 'Sent, not started',
  notSent: 'Not sent',
  decommissioned: 'Decommissioned',
  rejected: 'Rejected',
  upToDate: 'Had it already',
  newer: 'On a newer release',
  leftOut: 'Left out',
};

/** Formats a rollout: its devices by outcome, the bytes that they download, and its deployments. */
export function formatRollout(job: DeployingJob): Html[] {
  const { result } = job;
  return [
    ...formatRolloutState(result).map((line) => element('p', line)),
    ...table(['Outcome', 'Devices'], tabulateDevices(job)),
    ...describeTraffic(result.tally?.traffic ?? []),
    ...formatDeployments(job),
    ...(job.command === 'rollback' ? job.result.full : []).map(({ artifact, devices, reason }) =>
      element('p', `The full artifact ${artifact} goes to ${plural(devices.length, 'device')}, as ${reason}.`),
    ),
  ];
}

/** Formats the end of failed devices' logs. */
export function formatDeviceLogs({ outcome }: RolloutResult): Html[] {
  const logs = outcome?.deployments.flatMap((deployment) => deployment.logs) ?? [];
  return logs
    .slice(0, MAX_LOGS)
    .flatMap(({ device, lines }) => fold(`Log of ${device}`, [codeBlock(lines.join('\n') || 'It sent no log.')]));
}

function tabulateDevices({ command, result }: DeployingJob): Inline[][] {
  const fleet = command === 'rollback' ? undefined : result.fleet;
  const counts = result.tally?.devices ?? (fleet ? countBefore(fleet) : {});
  const stranded = command === 'rollback' ? result.stranded : [];
  const rows = Object.entries(FATE_TITLES).flatMap(([fate, title]): [string, number][] =>
    fate === 'leftOut' && fleet
      ? fleet.leftOut.map(({ reason, devices }) => [`${title}, as each ${reason}`, devices])
      : [[title, counts[fate as DeviceFate] ?? 0]],
  );
  return [
    ...rows.filter(([, devices]) => devices > 0),
    ...stranded.map(({ reason, devices }) => [`Cannot go back, as ${reason}`, devices.length]),
  ];
}

/** With no deployment, the devices stand as they did before the job. */
function countBefore({ upToDate, newer, behind }: FleetSummary): Tally['devices'] {
  return { upToDate, newer, notSent: sum(behind.map(({ devices }) => devices)) };
}

function describeTraffic(traffic: DeploymentTraffic[]): Html[] {
  const bytes = sum(traffic.map((each) => each.bytes));
  if (bytes === 0) return [];
  const pendingBytes = sum(traffic.map((each) => each.pendingBytes));
  const fullBytes = sum(traffic.map((each) => each.fullBytes ?? Number.NaN));
  const amount = element('strong', formatBytes(bytes), pendingBytes > 0 ? ' to send' : ' sent');
  const versus =
    fullBytes > 0
      ? `, against ${formatBytes(fullBytes)} for a full update (${formatShare(bytes, fullBytes)}).`
      : '. The release has no full artifact to compare that with.';
  const begun = pendingBytes > 0 && pendingBytes < bytes ? ` Sent so far: ${formatBytes(bytes - pendingBytes)}.` : '';
  return [element('p', amount, versus, begun)];
}

function formatDeployments(job: DeployingJob): Html[] {
  // This is the address that the button "Copy link" of Mender's UI gives. It holds for a finished deployment too.
  const toLink = (id: string): Html => link(id, `${job.server}/ui/deployments?open=true&id=${encodeURIComponent(id)}`);
  const { dryRun } = job.options;
  const { deployments, tally } = job.result;
  const sizes = new Map(tally?.traffic.map((each) => [each.id, formatBytes(each.bytes)]));
  const steps = dryRun && job.command !== 'ship' ? job.result.steps : [];
  const aborted = job.command === 'rollback' ? job.result.aborted : [];
  return [
    ...table(
      ['Deployment', 'Artifact', 'Devices', 'Download'],
      deployments.map(({ id, artifact, devices }) => [toLink(id), artifact, devices, sizes.get(id) ?? '']),
    ),
    ...table(
      ['Would send', 'Devices'],
      steps.map(({ artifact, devices }) => [artifact, devices]),
    ),
    ...table(
      [dryRun ? 'Would abort' : 'Aborted deployment'],
      aborted.map((id) => [toLink(id)]),
    ),
  ];
}
