import { hasCode } from '../core/errors.ts';
import type { FileLocation } from '../core/logger.ts';
import { type Assignment, type EnvFile, listAssignments } from './dotenv.ts';
import { type Interpolation, interpolate, type Variables } from './interpolate.ts';

/** A line of one of several env files that are read in order. */
export interface EnvLine extends Assignment {
  place: FileLocation;
  /** The values, as written, that the lines before it give to the variables that it uses. */
  earlier: Variables;
}

/** Lists the lines of env files in order. */
export function listEnvLines(files: EnvFile[]): EnvLine[] {
  const values = new Map<string, string>();
  return files.flatMap((file) =>
    listAssignmentsIfReadable(file).map((assignment) => {
      const { name, value, line } = assignment;
      const earlier = new Map<string, string>();
      for (const [, used = ''] of value?.matchAll(/\$\{?(\w+)/g) ?? []) {
        const known = values.get(used);
        if (known !== undefined) earlier.set(used, known);
      }
      if (value !== undefined) values.set(name, value);
      return { ...assignment, place: { file: file.path, line }, earlier };
    }),
  );
}

/** Fills in the variables of a line. Gives nothing for one in which Compose fills in none. */
export function interpolateLine({ value, expands, earlier }: EnvLine, variables: Variables): Interpolation | undefined {
  if (value === undefined || !expands) return undefined;
  return interpolate(value, { get: (name) => variables.get(name) ?? earlier.get(name) });
}

/** Finds the lines that give the `wanted` variables their last values, and the earlier lines that those use. */
export function traceEnvLines(lines: EnvLine[], wanted: Iterable<string>, variables: Variables): Set<EnvLine> {
  const open = new Set(wanted);
  const found = new Set<EnvLine>();
  for (const line of lines.toReversed()) {
    if (!open.has(line.name)) continue;
    found.add(line);
    // A bare name whose variable is not set leaves the earlier value.
    if (line.value !== undefined || variables.has(line.name)) open.delete(line.name);
    for (const used of interpolateLine(line, variables)?.inserted ?? []) open.add(used);
  }
  return found;
}

/** Compose 1, and `format: raw`, take lines that our reader does not. */
function listAssignmentsIfReadable(file: EnvFile): Assignment[] {
  try {
    return listAssignments(file);
  } catch (error) {
    if (hasCode(error, 'COMPOSE_INVALID')) return [];
    throw error;
  }
}
