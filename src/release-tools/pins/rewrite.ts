import { chmod, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { createPartialPath } from '../../io/files.ts';
import { decodeText } from '../../io/text.ts';

const LINE_END = /\r\n?|\n/g;
const ENCODERS: Record<string, (text: string) => Buffer> = {
  'utf-8': (text) => Buffer.from(text),
  'utf-16le': (text) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
};

/**
 * Encodes `text` in the encoding of `original` and with its line ends, which reverses `decodeText`. The two must have
 * the same number of lines.
 */
export function encodeLike(original: Uint8Array, text: string, label: string): Uint8Array {
  const before = decodeText(original, label);
  for (const [encoding, encode] of Object.entries(ENCODERS)) {
    const saved = new TextDecoder(encoding, { ignoreBOM: true }).decode(original);
    const mark = saved.startsWith('\ufeff') ? '\ufeff' : '';
    if (saved.slice(mark.length).replace(LINE_END, '\n') !== before) continue;
    const ends = saved.matchAll(LINE_END);
    return encode(mark + text.replaceAll('\n', () => ends.next().value?.[0] ?? '\n'));
  }
  throw new Error(`The encoding of ${label} cannot be written.`);
}

/** Replaces files, keeping their modes and any symlinks to them. None is touched until all are on disk. */
export async function replaceFiles(files: [path: string, bytes: Uint8Array][], signal?: AbortSignal): Promise<void> {
  const staged = new Map<string, string>();
  try {
    for (const [path, bytes] of files) {
      const real = await realpath(path);
      const partial = createPartialPath(real);
      const { mode } = await stat(real);
      staged.set(partial, real);
      await writeFile(partial, bytes, { mode });
      await chmod(partial, mode);
    }
    signal?.throwIfAborted();
    for (const [partial, real] of staged) await rename(partial, real);
  } finally {
    for (const partial of staged.keys()) await rm(partial, { force: true });
  }
}
