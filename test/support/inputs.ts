// Sample values for every flag, in each of the forms that a setting can take.
import { join } from 'node:path';

const TEXTS = { tag: 'v9.0.0', command: 'plan' };
const SAMPLES = { switch: 'true', boolean: 'true', count: '7', duration: '7m', pairs: 'web sample' };

/** Gives a value for a flag under one of its names, as text. A path is absolute, so it means the same from any folder. */
export function sampleOf({ long, kind, choices, value = '' }, folder) {
  const word = /(FILE|DIR|PATH)$/.test(value) && long !== 'artifact-filename' ? join(folder, 'sample') : 'sample';
  return (TEXTS[long] ?? choices?.at(-1) ?? SAMPLES[kind] ?? 'sample').replace('sample', word);
}

/** Turns inputs into the arguments of a command line. A list is an array, and a pair has a blank in it. */
export function toArguments(inputs, flags) {
  return Object.entries(inputs).flatMap(([name, given]) => {
    const { long, kind } = flags.find(({ long }) => [long, `no-${long}`, `${long}s`].includes(name));
    if (long === 'manifest-file') return [given];
    if (kind === 'switch' || name === `no-${long}`) return [`--${name}`];
    return [given].flat().flatMap((each) => [`--${long}`, ...(kind === 'pairs' ? each.split(' ') : [each])]);
  });
}
