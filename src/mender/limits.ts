// What the server takes in one request.

/** The most items that one page of a list can have. */
export const PAGE_SIZE = 500;
/** The longest name of a deployment. */
export const MAX_NAME_BYTES = 256;
/** The longest description of an artifact. */
export const MAX_DESCRIPTION_BYTES = 4096;

// A JSON body may be 1 MiB. This leaves room for the fields around the list.
const MAX_LIST_BYTES = 1_000_000;

/** Splits device ids into lists that each fit in one request. */
export function splitToFit(ids: Iterable<string>): string[][] {
  const lists: string[][] = [];
  let room = 0;
  for (const id of ids) {
    const size = Buffer.byteLength(JSON.stringify(id)) + 1;
    if (size > room) {
      lists.push([]);
      room = MAX_LIST_BYTES;
    }
    lists.at(-1)?.push(id);
    room -= size;
  }
  return lists;
}

/** Cuts text to its longest start that takes at most `bytes` in UTF-8. */
export function cutToFit(text: string, bytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}
