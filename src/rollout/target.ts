import { DeltashipError } from '../core/errors.ts';
import type { Filter } from '../mender/client.ts';

/** Which devices. A device must meet all that is given. */
export interface TargetOptions {
  deviceGroup?: string;
  /** Device ids. */
  devices?: string[];
  /** Each is `[SCOPE:]ATTRIBUTE=VALUE`, or with `!=`. Several values are joined by `|`. The default scope is `inventory`. */
  filters?: string[];
  allDevices?: boolean;
}

export interface Target {
  group?: string;
  devices?: string[];
  filters?: Filter[];
}

export const TARGET_HINT = 'Add --device-group, --device, --filter or --all-devices.';

/** Gives nothing where no target is asked for. */
export function parseTarget({
  deviceGroup,
  devices = [],
  filters = [],
  allDevices,
}: TargetOptions): Target | undefined {
  const ids = [...new Set(devices.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean))].sort();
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

function parseFilter(text: string): Filter {
  const [, scope = 'inventory', attribute, negation, values] =
    /^(?:(identity|inventory|system|tags):)?([^=!]+)(!?)=([^=].*)$/.exec(text.trim()) ?? [];
  if (!attribute || !values) {
    const hint = 'Write it as ATTRIBUTE=VALUE or ATTRIBUTE!=VALUE, such as "tags:site=oslo|bergen".';
    throw new DeltashipError('USAGE', `--filter cannot be ${JSON.stringify(text)}.`, hint);
  }
  const value = values.split('|').map((each) => each.trim());
  return { scope: scope as Filter['scope'], attribute: attribute.trim(), type: negation ? '$nin' : '$in', value };
}
