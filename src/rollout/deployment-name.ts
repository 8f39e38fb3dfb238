import { sha256 } from '../io/hash.ts';
import type { NewDeployment } from '../mender/client.ts';
import { cutToFit, MAX_NAME_BYTES } from '../mender/limits.ts';

// A rollout keeps no state but the names of its deployments. docs/formats.md describes them.

/** What a deployment's name says about it. One made by the first release of deltaship has none of these. */
export interface DeploymentMark {
  /** The `fingerprint` of the target that its job was given. */
  target?: string;
  /** The wave that it belongs to, counted from 1. */
  wave?: number;
  /** How long its job gave devices to finish. */
  timeoutMs?: number;
  isRollback?: boolean;
  /** Whether a job with `oneWave` made it, which overrules no abort. */
  isOneWave?: boolean;
  /** The wave whose devices never came online, and whose place these take. Its job then aborts that wave. */
  replacesWave?: number;
  /**
   * What its devices ran when it was made: so many on each version, in the order of its list of devices. Those that had
   * another release queued have both versions, as in `1.0.0>1.1.0`.
   */
  previous?: { version: string; devices: number }[];
}

/** The room in a name for `previous`. The server allows 256 bytes in all. */
export const MAX_PREVIOUS_BYTES = 120;
const MAX_VERSION_LENGTH = 100;

/** Notes the version that a device runs, and the one that its queue leads to. Gives nothing if the first is unknown. */
export function formatPreviousVersion(running: string | undefined, queued: string | undefined): string | undefined {
  if (!isNameable(running)) return undefined;
  const both = `${running}>${queued}`;
  return isNameable(queued) && queued !== running && both.length <= MAX_VERSION_LENGTH ? both : running;
}

/** Says whether a version can stand in a name. A device may report any text as its version. */
function isNameable(version: string | undefined): version is string {
  return version !== undefined && /^[\w.+-]+$/.test(version) && version.length <= MAX_VERSION_LENGTH;
}

/** Gives a short digest of any JSON value. */
export function fingerprint(value: unknown): string {
  return sha256(JSON.stringify(value)).slice(0, 10);
}

/**
 * Names a deployment. Two jobs that would make the same deployment give it the same name, so the server refuses the
 * second, and a lost reply can be traced. `title` is for people, and is cut to fit. `follows` is the id of the last deployment
 * that is open for any of the devices, so that a release that is sent again, behind another, has a new name.
 */
export function formatDeploymentName(
  title: string,
  { artifact, devices, force }: Omit<NewDeployment, 'name'>,
  mark: DeploymentMark,
  follows: string | undefined,
): string {
  const fields = [
    `target=${mark.target}`,
    `wave=${mark.wave}`,
    `timeout=${(mark.timeoutMs ?? 0) / 1000}`,
    mark.isRollback && 'rollback',
    mark.isOneWave && 'one-wave',
    mark.replacesWave && `replaces=${mark.replacesWave}`,
    mark.previous?.length && `from=${mark.previous.map(({ version, devices }) => `${version}*${devices}`).join(',')}`,
  ];
  const suffix = ` [deltaship ${fingerprint([artifact, force, devices, follows])} ${fields.filter(Boolean).join(' ')}]`;
  return cutToFit(title, MAX_NAME_BYTES - suffix.length) + suffix;
}

/** Reads the mark at the end of a deployment's name. A deployment that deltaship did not make has none. */
export function parseDeploymentName(name: string): DeploymentMark | undefined {
  const text = / \[deltaship [0-9a-f-]+((?: [^\s\]]+)*)\]$/.exec(name)?.[1];
  if (text === undefined) return undefined;
  const fields = new Map(
    text.split(' ').map((field) => field.split('=') as [string, string?]) as [string, string | undefined][],
  );
  const previous = [...(fields.get('from') ?? '').matchAll(/([^,*]+)\*(\d+)/g)];
  return {
    target: fields.get('target'),
    wave: Number(fields.get('wave')) || undefined,
    timeoutMs: 1000 * Number(fields.get('timeout')) || undefined,
    isRollback: fields.has('rollback'),
    isOneWave: fields.has('one-wave'),
    replacesWave: Number(fields.get('replaces')) || undefined,
    previous: previous.map(([, version = '', devices]) => ({ version, devices: Number(devices) })),
  };
}

/** Gives what the device at `position` in a deployment's list ran and had queued when that was made, as far as known. */
export function findPreviousVersion(
  mark: DeploymentMark | undefined,
  position: number,
): { running?: string; queued?: string } {
  let end = 0;
  for (const { version, devices } of mark?.previous ?? []) {
    end += devices;
    const [running, queued] = version.split('>');
    if (position < end) return { running, queued };
  }
  return {};
}
