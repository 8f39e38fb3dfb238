// An interface is described as scopes (such as a command) of entries (such as a flag), each with its properties.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folders that each hold the interfaces of one release. */
export const RELEASES = readdirSync(import.meta.dirname).filter((name) => /^v\d+$/.test(name));

/** Reads one file of a release's folder, as text. */
export function readReleased(release, name) {
  return readFileSync(join(import.meta.dirname, release, name), 'utf8');
}

/** Lists each way in which `current` would break a program that was written against `released`. */
export function listBreaks(released, current) {
  return Object.entries(released).flatMap(([scope, entries]) => {
    if (!current[scope]) return [`${scope} is gone`];
    const names = Object.keys({ ...entries, ...current[scope] });
    return names.flatMap((name) =>
      listEntryBreaks(entries[name], current[scope][name]).map((problem) => `${scope}: ${name} ${problem}`),
    );
  });
}

/** `required` and `choices` are limits, which may only loosen. Any other list may grow, and any other value must stay. */
function listEntryBreaks(released, current) {
  if (!current) return ['is gone'];
  const problems = current.required && !released?.required ? ['is newly required'] : [];
  if (!released) return problems;
  const { required: _, choices, ...properties } = released;
  if (current.choices && !choices) problems.push('no longer takes any value');
  for (const [key, value] of Object.entries({ ...properties, ...(current.choices && { choices }) })) {
    if (Array.isArray(value))
      problems.push(...value.filter((each) => !current[key]?.includes(each)).map((each) => `lost ${each} from ${key}`));
    else if (value !== undefined && value !== current[key]) problems.push(`has ${key} ${current[key]}, not ${value}`);
  }
  return problems;
}
