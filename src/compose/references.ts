import { escapeDollars, type Interpolation, interpolate, type Variables } from './interpolate.ts';
import { type FollowedPath, interpolateValue } from './model.ts';
import { listMounts, splitMountSource } from './mounts.ts';
import { listServices, type Project } from './project.ts';
import { isAbsolute, joinPath } from './tree-paths.ts';
import {
  errorAt,
  field,
  isFalse,
  listItems,
  listTexts,
  type Mapping,
  type Scope,
  type Text,
  textField,
} from './value.ts';

/** A relative path in a Compose file. */
export interface FileReference {
  kind: FollowedPath['kind'] | 'env_file' | 'label_file' | 'mount' | 'config' | 'secret' | 'seccomp profile';
  value: Text;
  /** The service that uses it, if any. */
  service?: string;
  /** The path as a device reads it. */
  written: string;
  /** The folder of the tree that the path starts from. */
  folder: string;
  /** Where the path leads in the tree. */
  path: string;
  /** The variables in the path that only a device can fill in. If there are any, `path` means nothing. */
  unset: string[];
  /** Gives the whole value with another path in place of this one. */
  rewrite(path: string): string;
  /** It is a mount that the service can write to. */
  writable?: boolean;
  /** It is a mount for which Docker makes a folder if nothing is there. */
  isCreated?: boolean;
  /** The file may be absent. */
  optional?: boolean;
  /** Its service will not run, but Compose 1 wants the path to exist all the same. */
  inactive?: boolean;
}

/** A function that gives the variables that a device will have in a scope. */
export type VariableLookup = (scope: Scope) => Variables;

type Details = Partial<Pick<FileReference, 'written' | 'folder' | 'rewrite' | 'writable' | 'optional' | 'inactive'>>;

/** Finds the relative paths that a project refers to, given the variables that a device will have. */
export function findFileReferences(project: Project, getVariables: VariableLookup): FileReference[] {
  const { root, followedPaths } = project.model;
  const read = (value: Text): Interpolation => interpolate(value.text, getVariables(value.origin.scope));
  const option = (value: Mapping | Text | undefined, key: string): string | undefined => {
    const found = textField(value, key);
    return found && read(found).text;
  };
  const found: FileReference[] = followedPaths.map((followed) => ({
    ...followed,
    written: read(followed.value).text,
    folder: followed.value.origin.folder,
    unset: [],
    rewrite: escapeDollars,
  }));

  for (const [name, service] of listServices(project.model)) {
    const add = (kind: FileReference['kind'], value: Text | undefined, details: Details = {}): void => {
      if (!value) return;
      const { written = read(value).text, folder = value.origin.folder } = details;
      const head = kind === 'mount' ? splitMountSource(value.text)[0] : value.text;
      const { unset } = interpolate(head, getVariables(value.origin.scope));
      if (/^([A-Za-z]:[\\/]|\\\\)/.test(written) && !details.inactive) {
        const hint = 'Use a relative path for a file to ship, or a POSIX path for one that the device has.';
        throw errorAt(value, 'COMPOSE_UNSUPPORTED', `${written} is a Windows path`, hint);
      }
      if (written === '' || isAbsolute(written) || (head.startsWith('$') && unset.length > 0)) return;
      const path = joinPath(folder, written.replaceAll('\\', '/'));
      // Where it can, this keeps the variable around a default, as in `${CONF:-../conf}`.
      const rewrite = (to: string): string =>
        head.includes(written)
          ? value.text.replace(written, () => escapeDollars(to))
          : (details.rewrite ?? escapeDollars)(to);
      found.push({ kind, value, service: name, ...details, written, folder, path, unset, rewrite });
    };

    const inactive = !project.services.some((running) => running.name === name);
    for (const item of listItems(field(service, 'env_file'))) {
      const optional = inactive || (item.kind === 'mapping' && isFalse(option(item, 'required')));
      add('env_file', listTexts(item, 'path')[0], { optional, inactive });
    }
    if (inactive) {
      const [context] = listTexts(field(service, 'build'), 'context');
      if (context && !interpolateValue(context).includes(':')) add('folder', context, { optional: true, inactive });
      continue;
    }
    for (const value of listTexts(field(service, 'label_file'))) add('label_file', value);
    for (const kind of ['config', 'secret'] as const) {
      for (const used of listTexts(field(service, `${kind}s`), 'source')) {
        add(kind, textField(field(field(root, `${kind}s`), read(used).text), 'file'));
      }
    }
    for (const value of listTexts(field(service, 'security_opt'))) {
      const [, prefix, written] = /^(seccomp[:=])(?!(?:unconfined|builtin)$)(.+)/.exec(read(value).text) ?? [];
      if (!written) continue;
      add('seccomp profile', value, { written, folder: project.folder, rewrite: (to) => prefix + escapeDollars(to) });
    }
    for (const { value, source, isBind, ...details } of listMounts(service, read)) {
      if (isBind) add('mount', value, { ...details, written: source });
      const volume = isBind ? undefined : field(field(root, 'volumes'), source);
      const options = field(volume, 'driver_opts');
      if (volume?.kind !== 'mapping' || options?.kind !== 'mapping') continue;
      if (option(volume, 'driver') === 'local' && option(options, 'o') === 'bind') {
        add('mount', textField(options, 'device'), { writable: details.writable });
      }
    }
  }
  return found;
}
