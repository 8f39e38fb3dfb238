import { createHash } from 'node:crypto';
import { existsSync, globSync, readFileSync, writeFileSync } from 'node:fs';

/** Kept outside git, so that a fresh clone trusts no committed bundle. */
const STAMP = 'node_modules/.bundle-sha256';
/** The bundle is among these, so that one from another commit, or one edited by hand, counts as stale too. */
const FILES = [
  'src/**/*.*',
  'device/module/*',
  'device/decoder/**/*.*',
  'device/built/*',
  'device/deltaship',
  'scripts/*.*',
  'dist/*',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
];

function hashFiles(): string {
  const hash = createHash('sha256');
  for (const path of globSync(FILES).sort()) hash.update(`${path}\0`).update(readFileSync(path));
  return hash.digest('hex');
}

/** Says whether dist/ was built here from the sources as they are now. */
export function isBundleFresh(): boolean {
  return existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hashFiles();
}

/** Notes that dist/ has just been built. */
export function markBundleFresh(): void {
  writeFileSync(STAMP, hashFiles());
}
