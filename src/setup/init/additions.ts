import { appendFile, mkdir, readFile, rm, truncate, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { unlessMissing } from '../../io/files.ts';

// init only ever adds: a new file, or lines at the end of one.

/** What is to happen to one file. */
export interface Addition {
  path: string;
  change: 'created' | 'extended' | 'kept';
  text: string;
  /** The size of a file that is extended. */
  size: number;
}

/** Plans a file that is written only if there is none. */
export async function planFile(path: string, text: string): Promise<Addition> {
  return { path, text, size: 0, change: (await unlessMissing(readFile(path))) ? 'kept' : 'created' };
}

/** Plans text for the end of a file, with that file's line endings. */
export async function planAppend(path: string, text: string): Promise<Addition> {
  const bytes = await unlessMissing(readFile(path));
  if (!bytes) return { path, text, size: 0, change: 'created' };
  const whole = `${bytes.length === 0 || bytes.at(-1) === 0x0a ? '' : '\n'}${text}`;
  const added = bytes.includes('\r\n') ? whole.replaceAll('\n', '\r\n') : whole;
  return { path, text: added, size: bytes.length, change: text ? 'extended' : 'kept' };
}

/** Plans those of some lines that a file lacks. */
export async function planLines(path: string, lines: string[]): Promise<Addition> {
  const present = ((await unlessMissing(readFile(path, 'utf8'))) ?? '').split('\n').map((line) => line.trim());
  return planAppend(path, lines.flatMap((line) => (present.includes(line) ? [] : `${line}\n`)).join(''));
}

/** Makes all the additions or, if one fails, none. */
export async function writeAdditions(additions: Addition[]): Promise<void> {
  const done: Addition[] = [];
  try {
    for (const addition of additions.filter(({ change }) => change !== 'kept')) {
      const { path, change, text } = addition;
      await mkdir(dirname(path), { recursive: true });
      if (change === 'created') await writeFile(path, '', { flag: 'wx' });
      done.push(addition);
      await appendFile(path, text);
    }
  } catch (error) {
    await Promise.allSettled(
      done.map(({ path, change, size }) => (change === 'created' ? rm(path) : truncate(path, size))),
    );
    throw error;
  }
}
