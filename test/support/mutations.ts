import * as fc from 'fast-check';
import { expect } from 'vitest';
import { asDeltashipError } from '../../src/core/errors.ts';

const SCALE = Number(process.env.PROPERTY_SCALE || 1);
const SEED = Number(process.env.PROPERTY_SEED || 1);
const HANG_MS = 20_000;

/** Runs `check` on `runs` inputs, times PROPERTY_SCALE. It asserts that a result is right, and may throw a coded error. */
export async function rightOrRefused(inputs, runs, check) {
  let accepted = 0;
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await check(input);
      accepted++;
    } catch (error) {
      if (asDeltashipError(error).code === 'INTERNAL') throw error;
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: Math.ceil(runs * SCALE), timeout: HANG_MS, endOnFailure: true });
  // Or else the samples are wrong, and the test shows nothing.
  expect(accepted).toBeGreaterThan(0);
}

const place = fc.noBias(fc.nat());
const cutLength = fc.constantFrom(0, 0, 1, 1, 2, 5, 20, Infinity);

/** One of `samples` with up to three changes. They fall on bytes that are not zero, as most of a tar is padding. */
export function mutatedBytes(...samples) {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff, ...Buffer.from('01257xLK ')));
  const change = fc.tuple(place, byte, fc.option(cutLength, { freq: 2 }));
  return fc.tuple(fc.constantFrom(...samples), fc.array(change, { maxLength: 3 })).map(([sample, changes]) =>
    changes.reduce((bytes, [where, value, cut]) => {
      const places = [...bytes.keys()].filter((at) => bytes[at] !== 0);
      const at = places[where % places.length] ?? 0;
      return Buffer.concat([bytes.subarray(0, at), Buffer.of(value), bytes.subarray(at + (cut ?? 1))]);
    }, sample),
  );
}

const ODD_TEXT = ['', ...' \t\n\r\0"\'\\:,.=/-#%@$*&!|{}[]09aZé😀\ufeff', '__proto__', 'constructor', '9'.repeat(30)];

/** One of `samples` with up to three parts cut out or replaced, by odd text or by the `pieces` of its grammar. */
export function mutatedText(samples, pieces = []) {
  const change = fc.tuple(place, cutLength, fc.constantFrom(...ODD_TEXT, ...pieces, ...pieces));
  return fc.tuple(fc.constantFrom(...samples), fc.array(change, { maxLength: 3 })).map(([sample, changes]) =>
    changes.reduce((text, [where, cut, piece]) => {
      const at = where % (text.length + 1);
      return text.slice(0, at) + piece + text.slice(at + cut);
    }, sample),
  );
}

const ODD_VALUES = [undefined, null, true, 0, -1, 1.5, 1e99, '', 'x', '../x', '\0', [], [null], {}, { constructor: 1 }];

/** The JSON of `sample`, mutated as text, or well formed with one value replaced. */
export function mutatedJson(sample) {
  let count = 0;
  const text = JSON.stringify(sample, (_key, value) => ++count && value);
  const replaced = fc.tuple(place, fc.constantFrom(...ODD_VALUES)).map(([where, odd]) => {
    let seen = 0;
    return JSON.stringify(sample, (_key, value) => (seen++ === where % count ? odd : value)) ?? '';
  });
  return fc.oneof(mutatedText([text]), replaced);
}

/** Gives each tar header its right checksum again, so that a change gets past that check. */
export function resealed(tar) {
  const bytes = Buffer.from(tar);
  for (let at = 0; at + 512 <= bytes.length; at += 512) {
    const header = bytes.subarray(at, at + 512);
    if (header.toString('latin1', 257, 262) !== 'ustar') continue;
    const sum = header.fill(' ', 148, 156).reduce((total, byte) => total + byte, 0);
    header.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  }
  return bytes;
}
