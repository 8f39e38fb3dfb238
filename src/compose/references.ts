import { closingBrace, type Interpolation, interpolate, literal, type Variables } from './interpolate.ts';
import { interpolatedText, type Link } from './model.ts';
import { type Project, servicesOf } from './project.ts';
import { isAbsolute, joinPath } from './tree-paths.ts';
import { errorAt, field, itemsOf, type Mapping, type Scope, type Text, textField, textsOf } from './value.ts';

/** A relative path in a Compose file. */
export interface FileReference {
  kind: Link['kind'] | 'env_file' | 'label_file' | 'mount' | 'config' | 'secret' | 'seccomp profile';
  value: Text;
  /** The service that uses it, if any. */
  service?: string;
  /** The path as a device reads it. */
  written: string;
  /** The folder that it starts from, and where it leads, in the tree. */
  base: string;
  path: string;
  /** Variables in it that only a device can fill in. If there are any, `path` means nothing. */
  unset: string[];
  /** The whole value with another path in place of this one. */
  rewrite(path: string): string;
  writable?: boolean;
  /** It may be absent. */
  optional?: boolean;
  /** Its service will not run, but Compose 1 wants it to exist all the same. */
  idle?: boolean;
}

export type VariablesOf = (scope: Scope) => Variables;

type Details = Partial<Pick<FileReference, 'written' | 'base' | 'rewrite' | 'writable' | 'optional' | 'idle'>>;

/** What a project refers to, given the variables that a device will have. */
export function referencesOf(project: Project, variablesOf: VariablesOf): FileReference[] {
  const { root, links } = project.model;
  const read = (value: Text): Interpolation => interpolate(value.text, variablesOf(value.origin.scope));
  const option = (value: Mapping | Text | undefined, key: string): string | undefined => {
    const found = textField(value, key);
    return found && read(found).text;
  };
  const found: FileReference[] = links.map((link) => ({
    ...link,
    written: read(link.value).text,
    base: link.value.origin.folder,
    unset: [],
    rewrite: literal,
  }));

  for (const [name, service] of servicesOf(project.model)) {
    const add = (kind: FileReference['kind'], value: Text | undefined, details: Details = {}): void => {
      if (!value) return;
      const { written = read(value).text, base = value.origin.folder } = details;
      const head = kind === 'mount' ? splitSource(value.text)[0] : value.text;
      const { unset } = interpolate(head, variablesOf(value.origin.scope));
      if (/^([A-Za-z]:[\\/]|\\\\)/.test(written) && !details.idle) {
        const hint = 'Use a relative path for a file to ship, or a POSIX path for one that the device has.';
        throw errorAt(value, 'COMPOSE_UNSUPPORTED', `${written} is a Windows path`, hint);
      }
      if (written === '' || isAbsolute(written) || (head.startsWith('$') && unset.length > 0)) return;
      const path = joinPath(base, written.replaceAll('\\', '/'));
      // Where it can, this keeps the variable around a default, as in `${CONF:-../conf}`.
      const rewrite = (to: string): string =>
        head.includes(written) ? value.text.replace(written, () => literal(to)) : (details.rewrite ?? literal)(to);
      found.push({ kind, value, service: name, ...details, written, base, path, unset, rewrite });
    };

    const idle = !project.services.some((running) => running.name === name);
    for (const item of itemsOf(field(service, 'env_file'))) {
      const optional = idle || (item.kind === 'mapping' && isFalse(option(item, 'required')));
      add('env_file', textsOf(item, 'path')[0], { optional, idle });
    }
    if (idle) {
      const [context] = textsOf(field(service, 'build'), 'context');
      if (context && !interpolatedText(context).includes(':')) add('folder', context, { optional: true, idle });
      continue;
    }
    for (const value of textsOf(field(service, 'label_file'))) add('label_file', value);
    for (const kind of ['config', 'secret'] as const) {
      for (const used of textsOf(field(service, `${kind}s`), 'source')) {
        add(kind, textField(field(field(root, `${kind}s`), read(used).text), 'file'));
      }
    }
    for (const value of textsOf(field(service, 'security_opt'))) {
      const [, prefix, written] = /^(seccomp[:=])(?!(?:unconfined|builtin)$)(.+)/.exec(read(value).text) ?? [];
      if (!written) continue;
      add('seccomp profile', value, { written, base: project.folder, rewrite: (to) => prefix + literal(to) });
    }
    for (const { value, source, isBind, ...details } of mountsOf(service, read)) {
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

interface Mount extends Pick<Details, 'writable' | 'rewrite'> {
  value: Text;
  source: string;
  isBind: boolean;
}

/** Of several mounts at one target, the last counts. */
function mountsOf(service: Mapping, read: (value: Text) => Interpolation): Mount[] {
  const mounts = new Map<unknown, Mount | undefined>();
  const targetKey = (value: Text | undefined, target: string | undefined): unknown =>
    value && target && read(value).unset.length === 0 ? joinPath(target) : Symbol();
  for (const item of itemsOf(field(service, 'volumes'))) {
    if (item.kind === 'text') {
      const { text, unset } = read(item);
      const [, source = '', target, flags = ''] =
        /^((?:[A-Za-z]:\\|[A-Z]:\/(?=.*:\/))?[^:]*)(?::([^:]*))?(?::(.*))?$/s.exec(text) ?? [];
      const rest = splitSource(item.text)[1] || literal(text.slice(source.length));
      const mount = {
        value: item,
        source,
        isBind: source.startsWith('.') || isAbsolute(source),
        writable: !flags.split(',').includes('ro'),
        rewrite: (to: string): string => literal(to) + rest,
      };
      const key = unset.length > 0 && rest.includes('$') ? Symbol() : joinPath(target ?? source);
      mounts.set(key, target === undefined ? undefined : mount);
      continue;
    }
    const [type, value, target, readOnly] = ['type', 'source', 'target', 'read_only'].map((k) => textField(item, k));
    const isBind = type !== undefined && read(type).text === 'bind';
    const writable = !readOnly || isFalse(read(readOnly).text);
    mounts.set(
      targetKey(target, target && read(target).text),
      value && { value, source: read(value).text, isBind, writable },
    );
  }
  return [...mounts.values()].filter((mount) => mount !== undefined);
}

/** Splits a mount as it is written before its first colon, passing over those inside variables. */
function splitSource(template: string): [string, string] {
  for (let at = 0; at < template.length; at++) {
    if (template[at] === ':') return [template.slice(0, at), template.slice(at)];
    if (template.startsWith('$$', at)) at++;
    else if (template.startsWith('${', at)) {
      at = closingBrace(template, at + 2);
      if (at < 0) break;
    }
  }
  return [template, ''];
}

export function isFalse(text: string | undefined): boolean {
  return /^(false|no|n|off)$/i.test(text ?? '');
}
