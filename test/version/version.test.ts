import { expect, test } from 'vitest';
import { isNewerRelease, parseVersion } from '../../src/version/version.ts';

const SUFFIX = '+1a2b3c4+0b1f6c1e-52a7-4c55-9d0e-3f4a5b6c7d8e';

test.each([
  [' v1.2.3\n', '1.2.3', 'final'],
  ['1.2.3+build.5', '1.2.3+build.5', 'final'],
  ['1.2.3-rc.1', '1.2.3-rc.1', 'pre-release'],
  ['2026.04.19-14a', '2026.04.19-14a', 'timestamp'],
  ['2026.11.12-14', '2026.11.12-14', 'timestamp'],
])('reads %j', (written, text, kind) => {
  expect(parseVersion(written)).toEqual({ text, kind });
});

test.each(['', '1.2', 'vv1.2.3', '=1.2.3', 'latest', '1.2.3\n1.2.4', '2026.04.19-24'])('%j is no version', (text) => {
  expect(parseVersion(text)).toBeUndefined();
});

test.each([
  ['1.10.0', '1.9.0', true],
  ['1.9.0', '1.10.0', false],
  ['1.1.0', '1.1.0', false],
  ['1.1.0', '1.1.0-rc.1', true],
  [`1.2.0${SUFFIX}`, '1.1.0', true],
  [`1.1.0${SUFFIX}`, '1.1.0', false],
  ['2026.11.12-14a', '2026.11.12-14', true],
  // As semver, 09a would sort after 14.
  ['2026.11.12-09a', '2026.11.12-14', false],
  ['2026.11.12-14', '1.0.0', false],
  ['3000.0.0', '2026.11.12-14', false],
  ['factory', '1.0.0', false],
])('a device on %s is ahead of %s: %s', (device, release, expected) => {
  expect(isNewerRelease(device, release)).toBe(expected);
});
