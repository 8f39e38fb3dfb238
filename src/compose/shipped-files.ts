import { posix } from 'node:path';
import { isArtifactOrSidecar } from '../artifact/sidecars.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { memoryContent } from '../io/content.ts';
import type { FileTree } from '../io/file-tree.ts';
import { sortByName, type TarEntry } from '../io/tar-writer.ts';
import { isDefaultName } from './layout.ts';
import { LIMITS, limitExceeded } from './limits.ts';
import { checkPath, isWithin, joinPath, parentFolder, type ResolvedPath, resolveTreePath } from './tree-paths.ts';

/** The paths that are added to or kept out of what a project ships. */
export interface FileSelection {
  /** Paths in the tree that ship even if git ignores them, and even if nothing refers to them. */
  include: string[];
  /** Paths in the tree that never ship. */
  exclude: string[];
}

/**
 * The answer to whether a path ships. It is `ignored` if git ignores it, and `excluded` if it is git's data, an
 * artifact, or within `FileSelection.exclude`.
 */
export type PathStatus = 'ships' | 'missing' | 'ignored' | 'excluded';

/** The files collected so far for a device, by their names there. */
export class ShippedFiles {
  readonly #entries = new Map<string, TarEntry>();
  readonly #tree: FileTree;
  readonly #selection: FileSelection;
  readonly #context: Context;
  /** The path in the tree that each entry came from, by its name on the device. */
  readonly origins = new Map<string, string>();
  /** The text of each file that was decoded or edited, by its name on the device. */
  readonly texts = new Map<string, string>();
  /** Paths that were left out because git ignores them. */
  readonly ignored = new Set<string>();
  /** Paths that were left out of their folder because they are artifacts. */
  readonly artifacts = new Set<string>();
  /** Symlinks that were left out, with the status of what they lead to. */
  readonly brokenLinks = new Map<string, PathStatus>();

  constructor(tree: FileTree, selection: FileSelection, context: Context) {
    this.#tree = tree;
    this.#selection = selection;
    this.#context = context;
  }

  /**
   * Asks git about some paths and all below them, a level at a time. With a tree that remembers the answers, copying
   * them then starts no process for each folder.
   */
  async lookAhead(paths: string[]): Promise<void> {
    let level: string[] = [];
    for (const path of new Set(paths)) {
      // What is missing, refused or behind a symlink is left to `classify`.
      const found = await resolveTreePath(this.#tree, path).catch(() => undefined);
      if (found?.entry && found.real === path) level.push(path);
    }
    for (let depth = 0; level.length > 0 && level.length <= LIMITS.shippedFiles && depth <= LIMITS.nesting; depth++) {
      const ignored = await this.#tree.ignored(level.filter((path) => path && !this.#isExcluded(path)));
      const below: string[][] = [];
      for (const path of level.filter((each) => !ignored.has(each) && !this.#isExcluded(each))) {
        if ((await this.#tree.stat(path))?.type !== 'folder') continue;
        below.push((await this.#tree.list(path)).map((child) => joinPath(path, child)));
      }
      level = [...new Set(below.flat())];
    }
  }

  /** Says whether a path of the tree ships, or why it does not. */
  async classify(path: string): Promise<PathStatus> {
    if (this.#isExcluded(path)) return 'excluded';
    checkPath(path);
    // An ignored symlink is left out wherever it leads.
    const own = joinPath((await resolveTreePath(this.#tree, parentFolder(path))).real, posix.basename(path));
    if (own && (await this.#tree.stat(own)) && (await this.#findIgnored([own], path)).size > 0) return 'ignored';
    const { real, entry, links } = await resolveTreePath(this.#tree, path);
    if (this.#isExcluded(real)) return 'excluded';
    if (!entry) return 'missing';
    return links.length > 0 && (await this.#findIgnored([real, ...links], path)).size > 0 ? 'ignored' : 'ships';
  }

  /** Adds a text file, in place of any earlier entry of that name. */
  addText(name: string, text: string, origin?: string): void {
    if (origin !== undefined) this.origins.set(name, origin);
    this.texts.set(name, text);
    this.#entries.set(name, { name, content: memoryContent(text) });
  }

  /** Adds a folder without its contents. */
  addFolder(name: string): void {
    if (name) this.#add({ name, folder: true });
  }

  /** Adds a file, or a folder with what it holds. `classify` must have said that `path` ships. */
  async copy(path: string, name: string): Promise<void> {
    const located = await resolveTreePath(this.#tree, path);
    await this.#copy(located, name, located.real, []);
  }

  /** Gives the tar entries, sorted by name so that each folder comes before what it holds. */
  entries(): TarEntry[] {
    for (const name of [...this.#entries.keys()]) {
      for (let folder = parentFolder(name); folder; folder = parentFolder(folder)) {
        // A path through a symlink was copied in full, and nothing may be unpacked through the link.
        this.#entries.set(folder, { name: folder, folder: true });
      }
    }
    return sortByName([...this.#entries.values()]);
  }

  /**
   * Copies a file or a folder. `copyRoot` is where the copying began, and `ancestors` are the folders entered so far.
   */
  async #copy(
    { real, entry }: Omit<ResolvedPath, 'links'>,
    name: string,
    copyRoot: string,
    ancestors: string[],
  ): Promise<void> {
    this.#context.signal?.throwIfAborted();
    const tree = this.#tree;
    this.origins.set(name, real);
    if (entry?.type === 'file') {
      const content = { size: entry.size, read: () => tree.read(real) };
      return this.#add({ name, content, mode: entry.executable ? 0o755 : 0o644 });
    }
    if (ancestors.includes(real)) {
      const message = `A symlink leads back into ${tree.describe(real)}, which holds it.`;
      throw new DeltashipError('COMPOSE_PATH_REFUSED', message, 'Remove the symlink, or have git ignore it.');
    }
    if (ancestors.length > LIMITS.nesting)
      throw limitExceeded(`${tree.describe(copyRoot)} nests over ${LIMITS.nesting} deep`);
    this.addFolder(name);
    const children = (await tree.list(real)).map((child) => joinPath(real, child));
    for (const path of children) if (isArtifactOrSidecar(path) && !this.#isInExcluded(path)) this.artifacts.add(path);
    const paths = children.filter((path) => !this.#isExcluded(path));
    const ignored = await this.#findIgnored(paths);
    for (const path of paths.sort()) {
      const child = joinPath(name, posix.basename(path));
      if (ignored.has(path) || isDefaultName(child)) continue;
      const found = await tree.stat(path);
      if (found?.type === 'symlink')
        await this.#copyLink(path, found.linkTarget ?? '', child, copyRoot, [...ancestors, real]);
      else if (found) await this.#copy({ real: path, entry: found }, child, copyRoot, [...ancestors, real]);
    }
  }

  /** Copies a symlink. One that stays within `copyRoot` stays a link; any other is replaced by what it leads to. */
  async #copyLink(
    path: string,
    linkTarget: string,
    name: string,
    copyRoot: string,
    ancestors: string[],
  ): Promise<void> {
    const located = await resolveTreePath(this.#tree, path);
    const climb = posix.normalize(linkTarget).split('/').lastIndexOf('..') + 1;
    const depth = joinPath(parentFolder(path).slice(copyRoot.length)).split('/').filter(Boolean).length;
    if (climb <= depth && [located.real, ...located.links].every((step) => isWithin(step, copyRoot))) {
      return this.#add({ name, linkTarget });
    }
    const status = await this.classify(path);
    if (status === 'ships') return this.#copy(located, name, located.real, ancestors);
    if (status !== 'ignored') this.brokenLinks.set(path, status);
  }

  #add(entry: TarEntry): void {
    const present = this.#entries.get(entry.name);
    if (!present || 'linkTarget' in present) this.#entries.set(entry.name, entry);
    if (this.#entries.size > LIMITS.shippedFiles) {
      throw limitExceeded(`The project refers to more than ${LIMITS.shippedFiles} files, ${entry.name} among them`);
    }
  }

  #isExcluded(path: string): boolean {
    return isArtifactOrSidecar(path) || this.#isInExcluded(path);
  }

  #isInExcluded(path: string): boolean {
    return /(^|\/)\.git(\/|$)/i.test(path) || this.#selection.exclude.some((excluded) => isWithin(path, excluded));
  }

  /**
   * Finds the paths that git ignores and `include` does not ask for. `via` is the path that leads to them, if any:
   * asking for it asks for them all. Without `via`, those found are also added to `ignored`.
   */
  async #findIgnored(paths: string[], via?: string): Promise<Set<string>> {
    const isAsked = (path: string): boolean => this.#selection.include.some((asked) => isWithin(path, asked));
    const open = via !== undefined && isAsked(via) ? [] : paths.filter((path) => path && !isAsked(path));
    const ignored = open.length > 0 ? await this.#tree.ignored(open) : new Set<string>();
    if (via === undefined) for (const path of ignored) this.ignored.add(path);
    return ignored;
  }
}
