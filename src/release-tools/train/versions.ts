import { DeltashipError } from '../../core/errors.ts';
import { compareVersions, parseVersion, type Version } from '../../version/version.ts';

// A train's versions are the names of tags, so a leading "v" stays.

/** Refuses text that is no version, or that has a `-buildN` or `+` part. */
export function checkTrainVersion(text: string): string {
  if (/^v?\d[\w.-]*$/i.test(text) && !/-build\d+$/.test(text) && parseVersion(text)) return text;
  const hint = 'Use semver such as 1.2.0 or 1.2.0-beta.1, with no -buildN or "+".';
  throw new DeltashipError('VERSION_INVALID', `${JSON.stringify(text)} cannot be a version in a train.`, hint);
}

/** Drops the pre-release part of a version: `1.2.0-beta.1` gives `1.2.0`. */
export function toFinalVersion(version: string): string {
  return version.replace(/-.*/, '');
}

/** Gives the `v` that leads a version, or an empty string. */
export function readLeadingV(version: string): string {
  return /^v(?=\d)/i.exec(version)?.[0] ?? '';
}

/** Writes a version with a leading `v` or without, as `model` is written. A name that is no version stays as it is. */
export function spellLike(model: string, version: string): string {
  const parsed = parseVersion(version);
  return parsed ? readLeadingV(model) + parsed.text : version;
}

/** Lists the ways to write a version: as it is given, and then with or without a leading `v`. */
export function listSpellings(version: string): string[] {
  return [...new Set([version, ...['0', 'v0', 'V0'].map((model) => spellLike(model, version))])];
}

/** Finds the tag that names a version, however it is written. */
export function findTagName(tags: ReadonlyMap<string, string>, version: string): string | undefined {
  return listSpellings(version).find((name) => tags.has(name));
}

/** Gives the series of a version, which never has a `v`: `v1.2.3` gives `1.2`. */
export function toSeries(version: string): string {
  return version.slice(readLeadingV(version).length).split('.', 2).join('.');
}

/** Gives the branch of a version's series: `v1.2.3` gives `1.2.x`. */
export function toSeriesBranch(version: string): string {
  return `${toSeries(version)}.x`;
}

/** Compares two tag names, to sort the lowest version first. Both must be valid versions. */
export function compareVersionNames(a: string, b: string): number {
  return compareVersions(parseVersion(a) as Version, parseVersion(b) as Version);
}

/** Lists those of `tags` that name final versions, highest first. */
export function listFinalTags(tags: Iterable<string>): string[] {
  return [...tags]
    .filter((tag) => !tag.includes('+') && parseVersion(tag)?.kind === 'final')
    .sort((a, b) => compareVersionNames(b, a));
}
