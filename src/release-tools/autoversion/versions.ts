import { type ConfigOptions, loadConfig } from '../../config/config.ts';
import { DeltashipError } from '../../core/errors.ts';
import { openFolderTree } from '../../io/file-tree.ts';
import { readPins } from '../pins/read.ts';
import { findAgreedVersion, selectPins } from '../pins/select.ts';

/** Parses the `COMPONENT=VERSION` values of `--set`. */
export function parseVersionAssignments(assignments: string[]): Map<string, string> {
  const versions = new Map<string, string>();
  for (const assignment of assignments) {
    const [, component, version] = /^([\w.-]+)=(\w[\w.+/, -]*)$/.exec(assignment.trim()) ?? [];
    if (!component || !version || component === 'ignore') {
      const message = `--set cannot be ${JSON.stringify(assignment)}.`;
      throw new DeltashipError('USAGE', message, 'Write it as COMPONENT=VERSION, such as web=1.2.3.');
    }
    if (versions.has(component)) throw new DeltashipError('USAGE', `--set names ${component} twice.`, 'Give it once.');
    versions.set(component, version);
  }
  return versions;
}

/** Reads the pinned version of each configured component that has one, and the LTS series as `lts`. */
export async function readConfiguredVersions(options: ConfigOptions): Promise<Map<string, string>> {
  const config = await loadConfig(options);
  const versions = new Map<string, string>();
  if (config?.components) {
    const pins = await readPins({ tree: openFolderTree(config.folder), config, variables: new Map() });
    for (const component of Object.keys(config.components)) {
      const version = findAgreedVersion(selectPins(pins, component, config), component);
      if (version) versions.set(component, version);
    }
  }
  if (config?.lts?.length) versions.set('lts', config.lts.join(', ').replace(/\s+/g, ' '));
  if (versions.size > 0) return versions;
  throw new DeltashipError(
    'CONFIG_INVALID',
    config
      ? `${config.path} has no "lts", and no component with a recorded version.`
      : 'There is no deltaship.yaml to take versions from.',
    'Give --set COMPONENT=VERSION, or list the components in deltaship.yaml.',
  );
}
