import type { Flag } from '../command.ts';

/** Some flags under one heading, each with the key of its option. */
export interface FlagGroup {
  title: string;
  flags: [key: string, flag: Flag][];
}

/** A command with no more flags than this is easier to read as one list. */
const MAX_UNGROUPED = 16;

const MAIN_TITLE = 'Common flags';
/** The flags of each task, by their long names. The first group also takes the flags that are in no other. */
const TASKS: Record<string, string> = {
  [MAIN_TITLE]: 'release device device-group build watch wait-for-deploy dry-run',
  'The application': 'manifest-name device-type platform module software-filesystem legacy-docker config',
  'Rolling out': 'filter all-devices waves max-failures wave-pause one-wave deploy-timeout no-deploy',
  'On the device': 'health-timeout settle-time lock-timeout device-variable',
  'Images and files': 'service-image service-file override profile include exclude strict allow-warning',
  'Versions and deltas':
    'tag tag-prefix build-id previous-version base max-bases delta full file-delta codec compression max-size explain',
  'The Mender server': 'mender-host ca-cert no-upload same-name release-notes release-tag',
  'Signing and GitHub':
    'key sigstore attest fulcio-url rekor-url signing-config github-release repository github-api-url',
  'Output and cache': 'output-dir artifact-filename cache-dir no-cache json log-level verbose',
};

/** Sorts a command's flags by task, with the common ones first. */
export function groupFlags(all: Record<string, Flag>): FlagGroup[] {
  const entries = Object.entries(all);
  if (entries.length <= MAX_UNGROUPED) return [{ title: 'Flags', flags: entries }];
  const tasks = Object.entries(TASKS).map(([title, names]) => ({ title, names: names.split(' ') }));
  const own = entries.filter(([, { long }]) => !tasks.some(({ names }) => names.includes(long)));
  return tasks
    .map(({ title, names }) => ({
      title,
      flags: [
        ...(title === MAIN_TITLE ? own : []),
        ...names.flatMap((name) => entries.filter(([, { long }]) => long === name)),
      ],
    }))
    .filter(({ flags }) => flags.length > 0);
}
