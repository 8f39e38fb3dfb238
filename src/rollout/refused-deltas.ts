import pLimit from 'p-limit';
import type { MenderClient } from '../mender/client.ts';
import { LOG_POLLS, type Watch } from './watch.ts';

/** What a device logs when a delta does not fit it. None of these comes after the new release was started. */
const MISFIT = new RegExp(
  [
    // Mender client 3, and 4 and later.
    'dependency .* not satisfied|dependency not satisfied|Missing artifact dependency',
    'required by artifact depends|artifact depends value .* match|match any of the .* artifact depends',
    // Our module.
    'deltaship: Nothing was changed',
    // Mender's modules, when an image or a layer is not there.
    'xdelta3: |No such image|reference does not exist|cant find current layer|cant continue with deep delta',
    '/blobs/sha256/\\w+: no such file|content digest \\S+ not found',
  ].join('|'),
  'i',
);
const STARTED = /deltaship: Starting the new release|unsuccessful rollout|Failed to start composition/;
const CONCURRENT_LOGS = 8;

/** Sorts the failures of deltas into those of the release itself, and those that a full artifact may mend. */
export class RefusedDeltas {
  readonly #client: MenderClient;
  /** How often each device's log has been asked for in vain; `LOG_POLLS` once its failure is known to be the release's. */
  readonly #asked = new Map<string, number>();
  readonly #found = new Map<string, Watch>();

  constructor(client: MenderClient) {
    this.#client = client;
  }

  /** Failures that must not count yet: misfits that wait for their deployment, and those whose log has not come. */
  get pending(): number {
    return this.#found.size + [...this.#asked.values()].filter((times) => times < LOG_POLLS).length;
  }

  async examine(watches: Watch[]): Promise<void> {
    const judged = this.#found.size + [...this.#asked.values()].filter((times) => times >= LOG_POLLS).length;
    if (watches.reduce((count, { standing }) => count + standing.counts.failure, 0) <= judged) return;
    for (const watch of watches.filter(({ standing }) => standing.counts.failure > 0)) {
      const open = (await watch.failedDevices()).filter(
        (id) => !this.#found.has(id) && (this.#asked.get(id) ?? 0) < LOG_POLLS,
      );
      await pLimit(CONCURRENT_LOGS).map(open, async (id) => {
        const log = await this.#client.deploymentLog(watch.deployment.id, id);
        this.#asked.set(id, log ? LOG_POLLS : (this.#asked.get(id) ?? 0) + 1);
        if (!log || !MISFIT.test(log) || STARTED.test(log)) return;
        this.#asked.delete(id);
        this.#found.set(id, watch);
      });
    }
  }

  /** Hands the misfits found so far to `send`. Once it succeeds, they no longer count as failures. */
  async resend(send: (devices: string[]) => Promise<void>): Promise<void> {
    if (this.#found.size === 0) return;
    await send([...this.#found.keys()]);
    for (const [id, watch] of this.#found) watch.resent.add(id);
    this.#found.clear();
  }
}
