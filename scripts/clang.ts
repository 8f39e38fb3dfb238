// What clang builds is committed, with a hash of its sources. So only a change to the C code needs a compiler.

import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';

/** The folder of the hashes, and of the decoder for each kind of device. */
export const BUILT = 'device/built';
/** Another version gives other bytes. This is Debian 12's. */
const CLANG = 'clang-14';

/** Something that is made from C. */
export interface Compilation {
  /** Names the file that holds the hash. */
  name: string;
  /** Patterns for all that decides the result, the script with the flags included. */
  sources: string[];
  outputs: string[];
  compile(): Promise<unknown>;
}

/** Runs clang, and fails with what it printed. */
export async function clang(args: string[]): Promise<void> {
  try {
    await promisify(execFile)(CLANG, args);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    throw new Error(`The C code has changed, and ${CLANG} is missing. Install Debian 12's clang and lld.`);
  }
}

/** Compiles if the sources or the outputs are not those of the committed hash. With --compile, it always does. */
export async function compileIfChanged({ name, sources, outputs, compile }: Compilation): Promise<void> {
  const stamp = `${BUILT}/${name}.sha256`;
  function hashFiles(): string {
    const hash = createHash('sha256');
    const paths = globSync([...sources, ...outputs]).map((path) => path.replaceAll('\\', '/'));
    for (const path of paths.sort()) hash.update(`${path}\0`).update(readFileSync(path));
    return `${hash.digest('hex')}\n`;
  }
  if (!process.argv.includes('--compile') && existsSync(stamp) && readFileSync(stamp, 'utf8') === hashFiles()) return;
  mkdirSync(BUILT, { recursive: true });
  await compile();
  writeFileSync(stamp, hashFiles());
}
