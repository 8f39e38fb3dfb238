import { DeltashipError } from '../../core/errors.ts';
import { compareVersions, parseVersion, type Version } from '../../version/version.ts';

// A train's versions are the names of tags, so a leading "v" stays.

export function checkVersion(text: string): string {
  if (/^v?\d[\w.-]*$/.test(text) && !/-build\d+$/.test(text) && parseVersion(text)) return text;
  const hint = 'Use semver such as 1.2.0 or 1.2.0-beta.1, with no -buildN or "+".';
  throw new DeltashipError('VERSION_INVALID', `${JSON.stringify(text)} cannot be a version in a train.`, hint);
}

export function finalOf(version: string): string {
  return version.replace(/-.*/, '');
}

export function seriesOf(version: string): string {
  return version.split('.', 2).join('.');
}

export function seriesBranchOf(version: string): string {
  return `${seriesOf(version).replace(/^v/, '')}.x`;
}

export function compareNames(a: string, b: string): number {
  return compareVersions(parseVersion(a) as Version, parseVersion(b) as Version);
}

/** Those of `tags` that name final versions, highest first. */
export function finalTags(tags: Iterable<string>): string[] {
  return [...tags]
    .filter((tag) => !tag.includes('+') && parseVersion(tag)?.kind === 'final')
    .sort((a, b) => compareNames(b, a));
}
