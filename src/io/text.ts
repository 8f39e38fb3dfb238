import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { DeltashipError } from '../core/errors.ts';
import { formatBytes } from '../core/wording.ts';

const MAX_TEXT_BYTES = 8_000_000;

/** Decodes a file that a person saved: UTF-8 or UTF-16, less any byte-order mark, with CRLF as LF. */
export function decodeText(bytes: Uint8Array, label: string): string {
  try {
    return new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch (cause) {
    const lossy = new TextDecoder(detectEncoding(bytes)).decode(bytes);
    const message = `${label} is neither UTF-8 nor UTF-16, at line ${findLineNumber(lossy, lossy.indexOf('\ufffd'))}.`;
    throw new DeltashipError('ENCODING_INVALID', message, 'Save it as UTF-8.', { cause });
  }
}

/** Reads a text file that a person saved, as `decodeText` does, and refuses one that is too large. */
export async function readText(path: string): Promise<string> {
  const bytes = await buffer(createReadStream(path, { end: MAX_TEXT_BYTES }));
  if (bytes.length <= MAX_TEXT_BYTES) return decodeText(bytes, path);
  const message = `${path} is larger than the limit of ${formatBytes(MAX_TEXT_BYTES)}.`;
  throw new DeltashipError('LIMIT_EXCEEDED', message, 'Check that it is what you meant to use.');
}

/** Gives the number, counted from 1, of the line that holds the character at `offset`. */
export function findLineNumber(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/**
 * Adds the line of any no-break space to the hint for YAML that was refused. Text pasted from a web page may have such
 * spaces, which nobody can see.
 */
export function addNoBreakSpaceHint(hint: string, yaml: string): string {
  const at = yaml.search(/(^ *-?|:)\u00a0/m);
  return at < 0
    ? hint
    : `${hint} Line ${findLineNumber(yaml, at)} has a no-break space; type a plain one in its place.`;
}

/**
 * Tells the encoding from the first two bytes. Without a mark, UTF-16 shows in the zero half of a first ASCII
 * character.
 */
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}
