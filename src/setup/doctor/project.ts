import { join, relative } from 'node:path';
import { DeltashipError } from '../../core/errors.ts';
import { silentLogger } from '../../core/logger.ts';
import { WarningReport } from '../../core/warnings.ts';
import { plural } from '../../core/wording.ts';
import { unlessMissing } from '../../io/files.ts';
import { readText } from '../../io/text.ts';
import { resolveJob, type ShipJob } from '../../ship/job.ts';
import type { ShipOptions } from '../../ship/options.ts';
import { type CheckedProject, readCheckedProject } from '../../ship/resolve-release.ts';
import { UNKNOWN_OWNER } from '../init/workflow-text.ts';
import type { CheckReport } from './report.ts';

/** Each of these has a check of its own, whose failure must not hide what is wrong with the project. */
const LEFT_TO_OTHER_CHECKS: Partial<ShipOptions> = {
  ...{
    upload: false,
    key: undefined,
    sigstore: false,
    attest: false,
    githubRelease: false,
    githubRepository: undefined,
  },
  ...{ deviceGroup: undefined, devices: undefined, filters: undefined, allDevices: undefined },
  ...{ waitForDeploy: undefined, waves: undefined, maxFailures: undefined, oneWave: undefined },
};

/** Checks the settings as a release would, and gives the job that they make. */
export function checkSettings(options: Partial<ShipOptions>, report: CheckReport): Promise<ShipJob | undefined> {
  const { composeFile, deviceTypes = [], platform } = options;
  return report.attempt(async () => {
    if (!composeFile || deviceTypes.length === 0 || !platform) {
      const given = { 'Compose file': composeFile, 'device type': deviceTypes[0], platform };
      const missing = Object.entries(given).flatMap(([label, value]) => (value ? [] : `no ${label}`));
      const message = `The settings name ${new Intl.ListFormat('en').format(missing)}.`;
      throw new DeltashipError('USAGE', message, 'Run "deltaship init", or give the flags that you give to ship.');
    }
    const { context } = report;
    const whole = {
      ...options,
      ...LEFT_TO_OTHER_CHECKS,
      composeFile,
      deviceTypes,
      platform,
      release: true,
      dryRun: true,
    };
    return resolveJob(whole, { ...context, env: { ...context.env, MENDER_SIGNING_KEY: undefined } });
  });
}

/** Checks the Compose project, and gives it if it could ship. */
export async function checkComposeProject(job: ShipJob, report: CheckReport): Promise<CheckedProject | undefined> {
  const { application, checkout, releaseSettings } = job;
  const checked = await report.attempt(async () => {
    const warnings = new WarningReport(releaseSettings, silentLogger);
    try {
      const read = await readCheckedProject(application, checkout, releaseSettings, warnings, report.context);
      const services = plural(read.project.services.length, 'service');
      report.add('ok', `${checkout.composeFiles[0]} has ${services}, and ships as "${application.name}".`);
      return read;
    } finally {
      report.addWarnings(warnings.list());
    }
  });
  const workflow = join(checkout.root, '.github', 'workflows', 'deltaship.yml');
  if ((await report.attempt(() => unlessMissing(readText(workflow))))?.includes(`uses: ${UNKNOWN_OWNER}/`)) {
    const message = `${relative(checkout.root, workflow)} cannot run on GitHub yet.`;
    report.add(
      'warning',
      message,
      `Replace ${UNKNOWN_OWNER} in it with the GitHub account that you got deltaship from.`,
    );
  }
  return checked;
}
