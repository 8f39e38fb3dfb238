/** Fewer characters would fit some id by chance. */
const MIN_PREFIX_LENGTH = 4;

/** Says whether a word has the form of the server's ids, so that it can be nothing else. */
export function isUuid(word: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(word);
}

/** Says whether a word is enough of the start of an id to stand for it. */
export function isIdPrefix(word: string, id: string): boolean {
  return word.length >= MIN_PREFIX_LENGTH && id.startsWith(word.toLowerCase());
}
