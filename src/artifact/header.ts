import { DeltashipError } from '../core/errors.ts';

/** What a Mender artifact says of itself. It has one payload. */
export interface ArtifactHeader {
  name: string;
  /** The update module, or null for an artifact that only changes provides. */
  type: string | null;
  deviceTypes: string[];
  provides: Record<string, string>;
  depends: Record<string, string | string[]>;
  clears: string[];
  metaData?: Record<string, unknown>;
  /** The `artifact_group` that it provides. */
  group?: string;
  /** The device must run one of these artifacts, or be in one of these groups. */
  dependsOnNames?: string[];
  dependsOnGroups?: string[];
}

export interface ArtifactFile {
  name: string;
  path: string;
  bytes: number;
  sha256: string;
}

export interface PayloadFile {
  name: string;
  size: number;
  sha256: string;
}

export const VERSION_ENTRY = '{"format":"mender","version":3}';
export const DATA_FOLDER = 'data/0000/';

const MAX_NAME_BYTES = 256;
const MAX_DEVICE_TYPES = 200;

/** Refuses what the server or a client would refuse only after the upload. */
export function checkNames({ name, deviceTypes }: Pick<ArtifactHeader, 'name' | 'deviceTypes'>): void {
  checkName('artifact name', name);
  if (name.includes('/')) {
    const message = `The artifact name "${name}" has a slash, so the server could not look it up.`;
    throw new DeltashipError('USAGE', message, 'Choose a name without one.');
  }
  if (deviceTypes.length === 0 || deviceTypes.length > MAX_DEVICE_TYPES) {
    const message = `An artifact needs 1 to ${MAX_DEVICE_TYPES} device types, not ${deviceTypes.length}.`;
    throw new DeltashipError('USAGE', message, 'Give each with --device-type.');
  }
  for (const deviceType of deviceTypes) checkName('device type', deviceType);
}

function checkName(what: string, value: string): void {
  if (value === '' || Buffer.byteLength(value) > MAX_NAME_BYTES || /\p{C}/u.test(value)) {
    const hint = `Use 1 to ${MAX_NAME_BYTES} bytes of printable characters.`;
    throw new DeltashipError('USAGE', `${JSON.stringify(value)} cannot be a Mender ${what}.`, hint);
  }
}

export function checkFileNames(names: string[]): void {
  for (const [index, name] of names.entries()) {
    if (!/^[\w.,-]{1,90}$/.test(name) || /^\.\.?$/.test(name) || names.indexOf(name) !== index) {
      const hint = 'Give each file its own name of at most 90 letters, digits and "_.,-".';
      throw new DeltashipError('USAGE', `"${name}" cannot be the name of a payload file.`, hint);
    }
  }
}
