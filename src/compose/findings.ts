import type { DeltashipError } from '../core/errors.ts';
import type { FileLocation } from '../core/logger.ts';
import type { Warning, WarningCode } from '../core/warnings.ts';
import { listSome } from '../core/wording.ts';
import { findLineNumber } from '../io/text.ts';
import type { Value } from './value.ts';

/** What a check of a project has found. An error is something that cannot start, or must not ship. */
export class Findings {
  readonly warnings: Warning[] = [];
  readonly errors: DeltashipError[] = [];

  /** Notes a warning about a line, or about the project as a whole. */
  warn(code: WarningCode, at: Value | FileLocation | undefined, message: string, hint: string): void {
    const place = at && 'origin' in at ? locate(at) : at;
    this.warnings.push({ code, message, hint, ...(place && { place }) });
  }

  /** Notes an error, unless the same one is known. */
  refuse(error: DeltashipError): void {
    if (!this.errors.some(({ message }) => message === error.message)) this.errors.push(error);
  }
}

/** Gives the file and line where a value is written. */
export function locate({ origin: { file }, node }: Value): FileLocation {
  return { file: file.path, line: findLineNumber(file.text, node.range[0]) };
}

/** Names the services that something is about, as in " (web, db)". It is empty if there are none. */
export function nameServices(users: { service?: string }[]): string {
  const names = users.flatMap(({ service }) => service ?? []);
  return names.length > 0 ? ` (${listSome(names)})` : '';
}

/** Groups items by a key, in the order in which each key first appears. */
export function groupBy<T>(items: T[], keyOf: (item: T) => string): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}
