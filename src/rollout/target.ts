import { DeltashipError } from '../core/errors.ts';
import type { Filter } from '../mender/client.ts';

/** Which devices. A device must meet all that is given. */
export interface TargetOptions {
  deviceGroup?: string;
  /** Each is a device's id, the start of it, its hostname, or the name that it was given on the server. */
  devices?: string[];
  /** Each is `[SCOPE:]ATTRIBUTE=VALUE`, or with `!=`. Several values are joined by `|`. The default scope is `inventory`. */
  filters?: string[];
  allDevices?: boolean;
}

/** Marks a filter that was written with no scope. It is a symbol, so that it stays out of a target's JSON. */
export const HAS_DEFAULT_SCOPE: unique symbol = Symbol('has the default scope');

/** One `--filter`, with its values as they were written. */
export type TargetFilter = Extract<Filter, { type: '$in' | '$nin' }> & { [HAS_DEFAULT_SCOPE]?: boolean };

/** The devices to deploy to. The cache's keys and the names of deployments hash its JSON, which must not change. */
export interface Target {
  group?: string;
  devices?: string[];
  filters?: TargetFilter[];
}

/** The hint for a command that needs a target and has none. */
export const TARGET_HINT = 'Add --device-group, --device, --filter or --all-devices.';

/** Parses the options that choose devices, and gives nothing where there are none. An empty value is an error. */
export function parseTarget({ deviceGroup, devices, filters = [], allDevices }: TargetOptions): Target | undefined {
  if (deviceGroup?.trim() === '') throw emptyValueError('--device-group', deviceGroup);
  if (devices?.length === 0 && (deviceGroup || filters.length > 0))
    throw emptyValueError('The list of devices', devices);
  const ids = [...new Set(devices?.flatMap(parseIds))].sort();
  const target = {
    ...(deviceGroup && { group: deviceGroup }),
    ...(ids.length > 0 && { devices: ids }),
    ...(filters.length > 0 && { filters: filters.map(parseFilter) }),
  };
  const isNarrowed = Object.keys(target).length > 0;
  if (allDevices && isNarrowed)
    throw new DeltashipError('USAGE', '--all-devices cannot go with another target.', 'Give one or the other.');
  return isNarrowed || allDevices ? target : undefined;
}

/** Builds the error for a part of a target that is given but empty. To ignore it would reach more devices. */
export function emptyValueError(label: string, value: string | string[]): DeltashipError {
  const hint = 'Give it a value, or leave it out. If it comes from a variable, check that the variable is set.';
  return new DeltashipError('USAGE', `${label} has an empty value: ${JSON.stringify(value)}.`, hint);
}

function parseIds(text: string): string[] {
  const ids = text.split(/[\s,]+/).filter(Boolean);
  if (ids.length === 0) throw emptyValueError('--device', text);
  return ids;
}

function parseFilter(text: string): TargetFilter {
  const [, scope, name, negation, values] =
    /^(?:(identity|inventory|system|tags):)?([^=!]*)(!?)=([^=].*)$/.exec(text.trim()) ?? [];
  const attribute = name?.trim();
  if (!attribute || !values) {
    const hint = 'Write it as ATTRIBUTE=VALUE or ATTRIBUTE!=VALUE, such as "tags:site=oslo|bergen".';
    throw new DeltashipError('USAGE', `--filter cannot be ${JSON.stringify(text)}.`, hint);
  }
  const value = values.split('|').map((each) => each.trim());
  if (value.includes('')) throw emptyValueError('--filter', text);
  return {
    scope: (scope ?? 'inventory') as Filter['scope'],
    attribute,
    type: negation ? '$nin' : '$in',
    value,
    [HAS_DEFAULT_SCOPE]: !scope,
  };
}
