import { hasCode } from '../../core/errors.ts';
import { DEEPEN_HINT } from '../../git/repository.ts';
import { type Checkout, toTreePaths } from '../../ship/checkout.ts';
import { findDirtyTreeWarnings } from '../../ship/checkout-warnings.ts';
import type { ReleaseSettings } from '../../ship/resolve-release.ts';
import { inferVersions } from '../../version/infer-version.ts';
import type { CheckReport } from './report.ts';

/** Checks that the history can give a release its version and its base. */
export async function checkGit(checkout: Checkout, settings: ReleaseSettings, report: CheckReport): Promise<void> {
  const { repository, folder, root } = checkout;
  const { tag, tagPrefix, previousVersion } = settings;
  if (!repository)
    report.add('warning', `${root} is in no git repository, so no tag gives a version.`, 'Run "git init".');
  if (repository?.shallow) {
    const message = 'This is a shallow clone, so earlier releases may not be found, and a delta not be built.';
    report.add('warning', message, DEEPEN_HINT);
  }
  try {
    const request = { repository, folder, release: true, tag, tagPrefix, previousVersion };
    const { version } = await inferVersions(request, report.context);
    report.add('ok', `A release from this commit would be ${version}.`);
  } catch (error) {
    // Tagging is the first step of a release, so the tag is not missing yet.
    if (!repository || !hasCode(error, 'VERSION_MISSING')) report.addError(error);
    else report.add('ok', 'This commit has no release tag yet. "deltaship tag" or "git tag" gives it one.');
  }
  const dirty = await report.attempt(async () =>
    findDirtyTreeWarnings(checkout, await toTreePaths(root, settings.exclude)),
  );
  report.addWarnings(dirty ?? []);
}
