import { escapeDollars, findClosingBrace, type Interpolation, interpolate } from './interpolate.ts';
import { isAbsolute, joinPath } from './tree-paths.ts';
import { field, isFalse, listItems, type Mapping, type Text, textField, type Value } from './value.ts';

/** An item of a service's `volumes`. */
interface Mount {
  value: Text;
  /** The path on the host, or the name of a volume. */
  source: string;
  isBind: boolean;
  writable: boolean;
  /** Docker makes a folder at the source if nothing is there. */
  isCreated: boolean;
  /** Gives the whole item with another source. Only the short syntax needs it. */
  rewrite?(path: string): string;
}

/** An item as it is written, with its mount unless that has no source. */
interface MountItem {
  item: Value;
  mount: Mount | undefined;
}

/** Lists a service's mounts, leaving out anonymous volumes. */
export function listMounts(service: Mapping, read: (value: Text) => Interpolation): Mount[] {
  return readMounts(service, read).flatMap(({ mount }) => mount ?? []);
}

/** Lists the items of a service's `volumes` that count. */
export function listMountItems(service: Mapping, read: (value: Text) => Interpolation): Value[] {
  return readMounts(service, read).map(({ item }) => item);
}

/** Reads the items of `volumes`. Of several at one path in the container, the last counts. */
function readMounts(service: Mapping, read: (value: Text) => Interpolation): MountItem[] {
  const mounts = new Map<unknown, MountItem>();
  const targetKey = (value: Text | undefined, target: string | undefined): unknown =>
    value && target && read(value).unset.length === 0 ? joinPath(target) : Symbol();
  for (const item of listItems(field(service, 'volumes'))) {
    if (item.kind === 'text') {
      const { text, unset } = read(item);
      const [, source = '', target, flags = ''] =
        /^((?:[A-Za-z]:\\|[A-Z]:\/(?=.*:\/))?[^:]*)(?::([^:]*))?(?::(.*))?$/s.exec(text) ?? [];
      const rest = splitMountSource(item.text)[1] || escapeDollars(text.slice(source.length));
      const mount = {
        value: item,
        source,
        isBind: source.startsWith('.') || isAbsolute(source),
        writable: !flags.split(',').includes('ro'),
        isCreated: true,
        rewrite: (to: string): string => escapeDollars(to) + rest,
      };
      const [writtenTarget] = splitMountSource(rest.slice(1));
      const key = unset.length > 0 && writtenTarget.includes('$') ? Symbol() : joinPath(target ?? source);
      mounts.set(key, { item, mount: target === undefined ? undefined : mount });
      continue;
    }
    const [type, value, target, readOnly] = ['type', 'source', 'target', 'read_only'].map((k) => textField(item, k));
    const isBind = type !== undefined && read(type).text === 'bind';
    const writable = !readOnly || isFalse(read(readOnly).text);
    const create = textField(field(item, 'bind'), 'create_host_path');
    const isCreated = create !== undefined && !isFalse(read(create).text);
    const mount = value && { value, source: read(value).text, isBind, writable, isCreated };
    mounts.set(targetKey(target, target && read(target).text), { item, mount });
  }
  return [...mounts.values()];
}

/** Lists the unset variables that leave a part of a mount in the short syntax empty, at which Compose stops. */
export function listVariablesOfEmptyParts(template: string, get: (name: string) => string | undefined): string[] {
  const countEmpty = (supplied?: string): number => {
    const { text } = interpolate(template, { get: (name) => (name === supplied ? name : get(name)) });
    return text.split(':').filter((part) => part === '').length;
  };
  const empty = countEmpty();
  return empty === 0
    ? []
    : [...new Set(interpolate(template, { get }).unset)].filter((name) => countEmpty(name) < empty);
}

/** Splits a mount in the short syntax before its first colon, passing over colons inside variables. */
export function splitMountSource(template: string): [string, string] {
  for (let at = 0; at < template.length; at++) {
    if (template[at] === ':') return [template.slice(0, at), template.slice(at)];
    if (template.startsWith('$$', at)) at++;
    else if (template.startsWith('${', at)) {
      at = findClosingBrace(template, at + 2);
      if (at < 0) break;
    }
  }
  return [template, ''];
}
