import { randomUUID } from 'node:crypto';
import { DeltashipError } from '../core/errors.ts';
import { sha256 } from '../io/hash.ts';

// A build ID is the UUID that ends a development version. A numbered one is a UUID of version 8, whose first group
// stands for a series of builds, and whose next seven digits count within it.

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;
const NUMBERED = /([0-9a-f]{8})-([0-9a-f]{4})-8([0-9a-f]{3})-[0-9a-f]{4}-[0-9a-f]{12}$/;
const NUMBER_DIGITS = 7;

/** Checks the value of `--build-id`, and gives it in lower case. */
export function parseBuildId(text: string): string {
  if (UUID.test(text.toLowerCase())) return text.toLowerCase();
  throw new DeltashipError('USAGE', `--build-id cannot be ${JSON.stringify(text)}.`, 'Give a UUID, as uuidgen prints.');
}

/** Creates a unique build ID that is later than those of the same series with a lower number. */
export function createNumberedBuildId(series: string, number: number): string {
  const digits = number.toString(16).padStart(NUMBER_DIGITS, '0').slice(-NUMBER_DIGITS);
  return [sha256(series).slice(0, 8), digits.slice(0, 4), `8${digits.slice(4)}`, randomUUID().slice(19)].join('-');
}

/** Says whether two development versions end in build IDs of one series, and the first has the higher number. */
export function isLaterInSeries(version: string, other: string): boolean {
  const [a, b] = [version, other].map((text) => NUMBERED.exec(text));
  if (!a || !b || a[1] !== b[1]) return false;
  return `${a[2]}${a[3]}` > `${b[2]}${b[3]}`;
}
