import { readdir, realpath, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';

const MARKDOWN = /\.(md|markdown)$/i;
/** The folders that are not searched, as they hold other people's text. */
const SKIPPED_FOLDER = /^(\.git|node_modules)$|open-source-licenses$/i;

/**
 * Lists the files among `paths` and the Markdown files under the folders among them, each once. The search of a folder
 * follows no symlink.
 */
export async function findMarkdownFiles(folder: string, paths: string[], exclude: string[]): Promise<string[]> {
  const excluded = new Set(exclude.map((path) => resolve(folder, path)));
  const found = new Map<string, string>();
  async function visit(path: string, isFolder: boolean): Promise<void> {
    if (excluded.has(path)) return;
    if (!isFolder) return void found.set(await realpath(path), path);
    for (const entry of await readdir(path, { withFileTypes: true })) {
      const isWanted = entry.isDirectory()
        ? !SKIPPED_FOLDER.test(entry.name)
        : entry.isFile() && MARKDOWN.test(entry.name);
      if (isWanted) await visit(join(path, entry.name), entry.isDirectory());
    }
  }
  for (const path of paths.map((each) => resolve(folder, each))) await visit(path, (await stat(path)).isDirectory());
  return [...found.values()].sort();
}
