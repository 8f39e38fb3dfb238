import { randomUUID } from 'node:crypto';
import type SemVer from 'semver/classes/semver.js';
import parse from 'semver/functions/parse.js';
import { isLaterInSeries } from './build-id.ts';
import { compareLabels, isLaterBuild, splitBuildCounter, splitLabel } from './labels.ts';

/** The version of a release: semver, or a timestamp. */
export interface Version {
  /** The version as it was written, without surrounding blanks or a leading `v`. */
  text: string;
  kind: 'final' | 'pre-release' | 'timestamp';
}

const TIMESTAMP = /^\d{4}\.(0[1-9]|1[0-2])\.(0[1-9]|[12]\d|3[01])-([01]\d|2[0-3])[a-z]?$/;
const DEVELOPMENT_SUFFIX = /\+([0-9a-f]{4,64})\+[0-9a-f-]{8,36}$/;
const SHORT_SHA_LENGTH = 7;

/** The forms that a version may take, in words for messages. */
export const VERSION_FORMS = 'semver such as 1.2.3 or 1.2.3-rc.1, or a timestamp such as 2026.04.19-14';

/** Parses the version of a release, or gives `undefined` if the text is none. */
export function parseVersion(written: string): Version | undefined {
  const text = written.trim().replace(/^v/i, '');
  // First, because 2026.11.12-14 is valid semver too.
  if (TIMESTAMP.test(text)) return { text, kind: 'timestamp' };
  const semver = /^\d/.test(text) && parse(text);
  return semver ? { text, kind: semver.prerelease.length > 0 ? 'pre-release' : 'final' } : undefined;
}

/** Gives the version that a tag names, if it is a release tag: `prefix`, then a version. */
export function parseReleaseTag(tag: string, prefix = ''): Version | undefined {
  return tag.startsWith(prefix) ? parseVersion(tag.slice(prefix.length)) : undefined;
}

/** Creates the version of a development build, as `RELEASE+COMMIT+UUID`. It is unique unless a build ID is given. */
export function createDevelopmentVersion(
  release: string,
  commit = '0'.repeat(SHORT_SHA_LENGTH),
  buildId: string = randomUUID(),
): string {
  return `${release}+${commit.slice(0, SHORT_SHA_LENGTH)}+${buildId}`;
}

/** Says whether the name of a release on the server is that of a development build, or of a delta to one. */
export function namesDevelopmentBuild(name: string): boolean {
  return DEVELOPMENT_SUFFIX.test(name.replace(/-from-\d.*/, ''));
}

/** Parses the version of a development build, or gives `undefined` if the text is none. */
export function parseDevelopmentVersion(written: string): { text: string; commit: string } | undefined {
  const suffix = DEVELOPMENT_SUFFIX.exec(written);
  const release = suffix && parseVersion(written.slice(0, suffix.index));
  return release && suffix[1] ? { text: release.text + suffix[0], commit: suffix[1] } : undefined;
}

/** Says whether two versions are both semver or both timestamps. Otherwise they say nothing about each other's age. */
export function hasSameScheme(a: Version, b: Version): boolean {
  return (a.kind === 'timestamp') === (b.kind === 'timestamp');
}

/** Says whether two versions are the same but for their build metadata, as 1.0.0 and 1.0.0+rev2 are. */
export function isSameButForBuild(a: Version, b: Version): boolean {
  return a.text.split('+')[0] === b.text.split('+')[0];
}

/**
 * Compares two versions, to sort the lowest first. Where semver and the numbers disagree, the numbers win: rc9 comes
 * before rc10, and 1.0.0 before 1.0.0+rev1 before 1.0.0+rev2. A hash in the build metadata makes no difference. So that
 * any list has one order, timestamps come after all semver.
 */
export function compareVersions(a: Version, b: Version): number {
  if (!hasSameScheme(a, b)) return a.kind === 'timestamp' ? 1 : -1;
  if (a.kind === 'timestamp') return Number(a.text > b.text) - Number(a.text < b.text);
  return (
    compareWithoutBuild(a, b) || compareLabels(splitBuildCounter(buildMetadata(a)), splitBuildCounter(buildMetadata(b)))
  );
}

/**
 * Says whether a device is known to be ahead of `release`. A development build on the device counts as the release that
 * it was built on. Nothing is ahead of a development build, but a later one of its series.
 */
export function isNewerRelease(deviceVersion: string, release: string): boolean {
  if (parseDevelopmentVersion(release)) return isLaterInSeries(deviceVersion, release);
  const [running, offered] = [deviceVersion, release].map((text) => parseVersion(text.replace(DEVELOPMENT_SUFFIX, '')));
  if (!running || !offered || !hasSameScheme(running, offered) || compareVersions(running, offered) <= 0) return false;
  if (running.kind === 'timestamp' || compareWithoutBuild(running, offered) > 0) return true;
  return isLaterBuild(buildMetadata(running), buildMetadata(offered));
}

function compareWithoutBuild(a: Version, b: Version): number {
  const [left, right] = [a, b].map(({ text }) => parse(text)) as [SemVer, SemVer];
  return (
    left.compareMain(right) ||
    Number(a.kind === 'final') - Number(b.kind === 'final') ||
    compareLabels(splitLabel(left.prerelease.join('.')), splitLabel(right.prerelease.join('.')))
  );
}

function buildMetadata({ text }: Version): string {
  return text.split('+')[1] ?? '';
}
