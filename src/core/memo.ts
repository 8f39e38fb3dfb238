/** A cache of promises by key. It does each piece of work once, however many ask for it and however they overlap. */
export class Memo<T> {
  readonly #results = new Map<string, Promise<T>>();

  /** Gives the result for a key, and starts `work` only the first time. A failure is remembered too. */
  get(key: string, work: () => Promise<T>): Promise<T> {
    const result = this.#results.get(key) ?? work();
    this.#results.set(key, result);
    return result;
  }
}
