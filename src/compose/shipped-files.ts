import { posix } from 'node:path';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { memoryContent } from '../io/content.ts';
import type { FileTree } from '../io/file-tree.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import { isDefaultName } from './layout.ts';
import { LIMITS, limitExceeded } from './limits.ts';
import { checkPath, isWithin, joinPath, type Located, parentFolder, resolveTreePath } from './tree-paths.ts';

export interface Selection {
  /** Paths in the tree that ship even if git ignores them, and even if nothing refers to them. */
  include: string[];
  /** Paths in the tree that never ship. */
  exclude: string[];
}

export type Verdict = 'ships' | 'missing' | 'ignored' | 'barred';

/** The files bound for a device, by their names there. */
export class ShippedFiles {
  readonly #entries = new Map<string, TarEntry>();
  readonly #tree: FileTree;
  readonly #selection: Selection;
  readonly #context: Context;
  /** The files that were decoded or edited. */
  readonly texts = new Map<string, string>();
  /** Paths that were left out because git ignores them. */
  readonly ignored = new Set<string>();

  constructor(tree: FileTree, selection: Selection, context: Context) {
    this.#tree = tree;
    this.#selection = selection;
    this.#context = context;
  }

  async judge(path: string): Promise<Verdict> {
    if (this.#isBarred(path)) return 'barred';
    checkPath(path);
    // An ignored symlink is left out wherever it leads.
    const own = joinPath((await resolveTreePath(this.#tree, parentFolder(path))).real, posix.basename(path));
    if (own && (await this.#tree.stat(own)) && (await this.#ignoredOf([own], path)).size > 0) return 'ignored';
    const { real, entry, links } = await resolveTreePath(this.#tree, path);
    if (this.#isBarred(real)) return 'barred';
    if (!entry) return 'missing';
    return links.length > 0 && (await this.#ignoredOf([real, ...links], path)).size > 0 ? 'ignored' : 'ships';
  }

  addText(name: string, text: string): void {
    this.texts.set(name, text);
    this.#entries.set(name, { name, content: memoryContent(text) });
  }

  addFolder(name: string): void {
    if (name) this.#add({ name, folder: true });
  }

  /** Adds a file, or a folder with what it holds. `path` must have been judged to ship. */
  async copy(path: string, name: string): Promise<void> {
    const located = await resolveTreePath(this.#tree, path);
    await this.#copy(located, name, located.real, []);
  }

  /** Sorted by name, so each folder comes before what it holds. */
  entries(): TarEntry[] {
    for (const name of [...this.#entries.keys()]) {
      for (let folder = parentFolder(name); folder; folder = parentFolder(folder)) {
        // A path through a symlink was copied in full, and nothing may be unpacked through the link.
        this.#entries.set(folder, { name: folder, folder: true });
      }
    }
    return [...this.#entries.values()].sort((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)));
  }

  async #copy({ real, entry }: Omit<Located, 'links'>, name: string, top: string, above: string[]): Promise<void> {
    this.#context.signal?.throwIfAborted();
    const tree = this.#tree;
    if (entry?.type === 'file') {
      const content = { size: entry.size, read: () => tree.read(real) };
      return this.#add({ name, content, mode: entry.executable ? 0o755 : 0o644 });
    }
    if (above.includes(real)) {
      const message = `A symlink leads back into ${tree.describe(real)}, which holds it.`;
      throw new DeltashipError('COMPOSE_PATH_REFUSED', message, 'Remove the symlink, or have git ignore it.');
    }
    if (above.length > LIMITS.nesting) throw limitExceeded(`${tree.describe(top)} nests over ${LIMITS.nesting} deep`);
    this.addFolder(name);
    const paths = (await tree.list(real)).map((child) => joinPath(real, child)).filter((path) => !this.#isBarred(path));
    const ignored = await this.#ignoredOf(paths);
    for (const path of paths.sort()) {
      const child = joinPath(name, posix.basename(path));
      if (ignored.has(path) || isDefaultName(child)) continue;
      const found = await tree.stat(path);
      if (found?.type === 'symlink') await this.#copyLink(path, found.linkTarget ?? '', child, top, [...above, real]);
      else if (found) await this.#copy({ real: path, entry: found }, child, top, [...above, real]);
    }
  }

  /** A link within the folder stays a link. One that leaves it is replaced by what it leads to. */
  async #copyLink(path: string, linkTarget: string, name: string, top: string, above: string[]): Promise<void> {
    const located = await resolveTreePath(this.#tree, path);
    const climb = posix.normalize(linkTarget).split('/').lastIndexOf('..') + 1;
    const depth = joinPath(parentFolder(path).slice(top.length)).split('/').filter(Boolean).length;
    if (climb <= depth && [located.real, ...located.links].every((step) => isWithin(step, top))) {
      return this.#add({ name, linkTarget });
    }
    const verdict = await this.judge(path);
    if (verdict === 'ships') return this.#copy(located, name, located.real, above);
    if (verdict === 'ignored') return;
    const reason = verdict === 'missing' ? 'leads nowhere' : 'leads to something that never ships';
    this.#context.log.warn(`The symlink ${this.#tree.describe(path)} ${reason}, and is left out.`);
  }

  #add(entry: TarEntry): void {
    const present = this.#entries.get(entry.name);
    if (!present || 'linkTarget' in present) this.#entries.set(entry.name, entry);
    if (this.#entries.size > LIMITS.shippedFiles) {
      throw limitExceeded(`The project refers to more than ${LIMITS.shippedFiles} files, ${entry.name} among them`);
    }
  }

  #isBarred(path: string): boolean {
    const isOurs = /(^|\/)\.git(\/|$)|\.mender(\.[0-9a-f]+\.partial)?$/i.test(path);
    return isOurs || this.#selection.exclude.some((excluded) => isWithin(path, excluded));
  }

  async #ignoredOf(paths: string[], via?: string): Promise<Set<string>> {
    const isAsked = (path: string): boolean => this.#selection.include.some((asked) => isWithin(path, asked));
    const open = via !== undefined && isAsked(via) ? [] : paths.filter((path) => path && !isAsked(path));
    const ignored = open.length > 0 ? await this.#tree.ignored(open) : new Set<string>();
    if (via === undefined) for (const path of ignored) this.ignored.add(path);
    return ignored;
  }
}
