import { DeltashipError } from '../core/errors.ts';

/** The header of a Mender artifact with one payload: its name, and what it provides and depends on. */
export interface ArtifactHeader {
  name: string;
  /** The update module, or null for an artifact that only changes provides. */
  type: string | null;
  deviceTypes: string[];
  provides: Record<string, string>;
  depends: Record<string, string | string[]>;
  /** The patterns of the provides that installing it removes from the device. */
  clears: string[];
  metaData?: Record<string, unknown>;
  /** The `artifact_group` that it provides. */
  group?: string;
  /** The device must run one of these artifacts. */
  dependsOnNames?: string[];
  /** The device's artifact must be in one of these groups. */
  dependsOnGroups?: string[];
}

/** An artifact on disk, with its size and checksum. */
export interface ArtifactFile {
  name: string;
  path: string;
  bytes: number;
  sha256: string;
}

/** A file in an artifact's payload, with its size and checksum. */
export interface PayloadFile {
  name: string;
  size: number;
  sha256: string;
}

/** The content of an artifact's `version` file. */
export const VERSION_ENTRY = '{"format":"mender","version":3}';
/** The prefix of a payload file's name in an artifact's manifest. */
export const DATA_FOLDER = 'data/0000/';

const MAX_NAME_BYTES = 256;
const MAX_DEVICE_TYPES = 200;

/** Checks an artifact's name and device types. The server or a client would refuse a bad one only after the upload. */
export function checkArtifactNames({ name, deviceTypes }: Pick<ArtifactHeader, 'name' | 'deviceTypes'>): void {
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

/**
 * Checks the texts that a client stores or compares. Clients from 4.0 on store a control character as JSON that they
 * cannot read back, and never update again.
 */
export function checkProvidesAndDepends(header: ArtifactHeader): void {
  const texts = {
    provide: [...Object.entries(header.provides).flat(), header.group ?? ''],
    depend: [Object.entries(header.depends).flat(2), header.dependsOnNames ?? [], header.dependsOnGroups ?? []].flat(),
    'pattern of provides to clear': header.clears,
    'payload type': [header.type ?? ''],
  };
  for (const [label, list] of Object.entries(texts)) {
    const text = list.find((each) => /\p{Cc}/u.test(each));
    if (text === undefined) continue;
    const message = `${JSON.stringify(text)} cannot be in a Mender ${label}, as it has a control character.`;
    throw new DeltashipError('USAGE', message, 'Use printable characters.');
  }
}

function checkName(label: string, value: string): void {
  if (value === '' || Buffer.byteLength(value) > MAX_NAME_BYTES || /\p{C}/u.test(value)) {
    const hint = `Use 1 to ${MAX_NAME_BYTES} bytes of printable characters.`;
    throw new DeltashipError('USAGE', `${JSON.stringify(value)} cannot be a Mender ${label}.`, hint);
  }
}

/** Checks that the names of a payload's files are plain, short and all different. */
export function checkFileNames(names: string[]): void {
  for (const [index, name] of names.entries()) {
    if (!/^[\w.,-]{1,90}$/.test(name) || /^\.\.?$/.test(name) || names.indexOf(name) !== index) {
      const hint = 'Give each file its own name of at most 90 letters, digits and "_.,-".';
      throw new DeltashipError('USAGE', `"${name}" cannot be the name of a payload file.`, hint);
    }
  }
}
