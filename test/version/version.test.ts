import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareVersions, isNewerRelease, parseVersion } from '../../src/version/version.ts';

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
  ['1.0.0-rc10', '1.0.0-rc9', true],
  ['1.0.0-rc9', '1.0.0-rc10', false],
  ['1.0.0-rc9', '1.0.0-RC.10', false],
  ['1.0.0-beta.1-build10', '1.0.0-beta.1-build9', true],
  ['1.0.0-beta.9-build1', '1.0.0-beta.10', false],
  ['1.0.0+rev10', '1.0.0+rev9', true],
  ['1.0.0+rev1', '1.0.0+rev2', false],
  ['1.0.0+rev1', '1.0.0', true],
  ['1.0.0+rev9', '1.0.1', false],
  ['1.0.0+build.10.1a2b3c4', '1.0.0+build.9.9f8e7d6', true],
  [`1.0.0+rev2${SUFFIX}`, '1.0.0+rev1', true],
  [`1.0.0+rev2${SUFFIX}`, '1.0.0+rev2', false],
  ['factory', '1.0.0', false],
])('a device on %s is ahead of %s: %s', (device, release, expected) => {
  expect(isNewerRelease(device, release)).toBe(expected);
});

test.each([
  ['+1a2b3c4', '+9f8e7d6'],
  ['+a123456', '+a654321'],
  ['+1234567', '+9f8e7d6'],
  ['+g1234567', '+g7654321'],
  ['+sha.1234567', '+sha.7654321'],
  ['+rev1.1a2b3c4', '+rev1.9f8e7d6'],
  ['+rev1', '+build2'],
  ['', '+9f8e7d6'],
])('neither of 1.0.0%s and 1.0.0%s is newer', (a, b) => {
  expect([isNewerRelease(`1.0.0${a}`, `1.0.0${b}`), isNewerRelease(`1.0.0${b}`, `1.0.0${a}`)]).toEqual([false, false]);
});

test('any list of versions has one order, and a newer release comes later in it', () => {
  const word = fc.constantFrom('rc', 'RC9', 'rc10', '9', '10', 'a-1', 'rev2', '1a2b3c4', 'sha', '-', '9'.repeat(20));
  const label = (mark) => fc.array(word, { maxLength: 3 }).map((words) => (words.length ? mark + words.join('.') : ''));
  const semver = fc.tuple(fc.constantFrom('1.9.0', '1.10.0'), label('-'), label('+')).map((parts) => parts.join(''));
  const version = fc.oneof({ arbitrary: semver, weight: 9 }, fc.constantFrom('2026.11.12-14', '2026.11.12-09a'));
  const property = fc.property(fc.array(version.map(parseVersion), { size: 'medium', maxLength: 30 }), (versions) =>
    versions.sort(compareVersions).every((a, index) =>
      versions.slice(index).every((b) => {
        const order = compareVersions(a, b);
        return order <= 0 && Math.sign(order) === -Math.sign(compareVersions(b, a)) && !isNewerRelease(a.text, b.text);
      }),
    ),
  );
  fc.assert(property);
});
