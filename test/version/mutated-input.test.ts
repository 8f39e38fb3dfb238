import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { expect, test } from 'vitest';
import { compareVersions, isNewerRelease, parseVersion } from '../../src/version/version.ts';
import { findVersionFile } from '../../src/version/version-file.ts';
import { mutatedBytes, mutatedText, rightOrRefused } from '../support/mutations.ts';
import { scratchFolder } from '../support/scratch.ts';

test('a mutated version is one that can be compared', () =>
  rightOrRefused(
    mutatedText(['v1.2.3', '1.0.0-rc.1+b', '2026.04.19-14', '1.0.0+abcdef0+12345678'], ['+']),
    500,
    (text) => {
      expect(isNewerRelease(text, text)).toBe(false);
      const version = parseVersion(text);
      if (!version) return;
      expect(compareVersions(version, parseVersion(version.text))).toBe(0);
      if (version.kind !== 'timestamp') expect(semver.valid(version.text)).not.toBeNull();
    },
  ));

test('a mutated VERSION file gives a version with nothing around it', () => {
  const folder = scratchFolder();
  const samples = [Buffer.from('v1.2.3\r\n'), Buffer.from('\ufeff1.2.3-rc.1\n', 'utf16le')];
  return rightOrRefused(mutatedBytes(...samples), 200, async (bytes) => {
    writeFileSync(join(folder, 'VERSION'), bytes);
    expect((await findVersionFile(folder, folder)).version.text).toMatch(/^\d[\w.+-]+$/);
  });
});
