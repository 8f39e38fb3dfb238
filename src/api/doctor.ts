import type { Context } from '../core/context.ts';
import { DeltashipError, IncompleteJobError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { parsePlatform } from '../image/platform.ts';
import { parseRolloutPolicy } from '../rollout/policy.ts';
import { parseTarget } from '../rollout/target.ts';
import { checkKey, checkServer } from '../setup/doctor/credentials.ts';
import { checkDevices, checkModules, checkPlatforms } from '../setup/doctor/devices.ts';
import { checkGit } from '../setup/doctor/git.ts';
import { checkImages } from '../setup/doctor/images.ts';
import { checkComposeProject, checkSettings } from '../setup/doctor/project.ts';
import { CheckReport, type Diagnosis } from '../setup/doctor/report.ts';
import type { ShipOptions } from '../ship/options.ts';

/** The options of `doctor`: those of the release to check. One that is missing is a finding. */
export type DoctorOptions = Partial<Omit<ShipOptions, 'watch' | 'dryRun'>>;

/** What `doctor --json` prints. */
export interface DoctorResult {
  /** Whether no finding is an error. */
  isReady: boolean;
  findings: Diagnosis[];
}

type OpenReport = (check: Diagnosis['check']) => CheckReport;

/**
 * Checks all that a release needs, and changes nothing. If a release would fail, it throws an `IncompleteJobError` whose
 * result has the findings.
 */
export const doctor = publicJob(async (options: DoctorOptions, context: Context): Promise<DoctorResult> => {
  const findings: Diagnosis[] = [];
  const open: OpenReport = (check) => new CheckReport(check, findings, context);
  await checkCheckout(options, open);
  await checkKey(options, open('key'));
  await checkFleet(options, open);

  const failed = [...new Set(findings.filter(({ status }) => status === 'error').map(({ check }) => check))];
  const result = { isReady: failed.length === 0, findings };
  if (result.isReady) return result;
  const message = `A release would fail. See the findings on: ${failed.join(', ')}.`;
  throw new IncompleteJobError(new DeltashipError('NOT_READY', message, 'Mend them, and run doctor again.'), result);
});

async function checkCheckout(options: DoctorOptions, open: OpenReport): Promise<void> {
  const job = await checkSettings(options, open('project'));
  const project = job && (await checkComposeProject(job, open('project')));
  if (job) await checkGit(job.checkout, job.releaseSettings, open('git'));
  else open('git').add('skipped', 'The project must be mended first.');
  if (job && project) await open('images').attempt(() => checkImages(job, project, open('images')));
  else open('images').add('skipped', 'The project must be mended first.');
}

async function checkFleet(options: DoctorOptions, open: OpenReport): Promise<void> {
  const report = open('devices');
  const asked = await report.attempt(async () => {
    const target = parseTarget(options);
    parseRolloutPolicy(options, target);
    return { target };
  });
  const target = asked?.target;
  const client = await checkServer(options, target !== undefined, { server: open('server'), token: open('token') });
  if (asked && !target)
    report.add('warning', 'No target is set, so a release goes to no device.', 'Set device-group in deltaship.yaml.');
  if (target && !client) report.add('skipped', 'The server must be reached first.');
  if (!target || !client) return;

  const devices = await report.attempt(() => checkDevices(client, target, options.deviceTypes ?? [], report));
  if (!devices?.length) return;
  const { platform, module = 'app' } = options;
  if (platform)
    await open('platform').attempt(async () => checkPlatforms(devices, parsePlatform(platform), open('platform')));
  await checkModules(devices, module, open('module'));
}
