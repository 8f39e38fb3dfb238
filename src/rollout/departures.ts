import type { MenderClient } from '../mender/client.ts';
import { PAGE_SIZE } from '../mender/limits.ts';
import type { Departure } from './snapshot.ts';

/** Asks the server what has become of devices. One that is still accepted counts as `moved`. */
export async function findDepartures(client: MenderClient, ids: readonly string[]): Promise<Map<string, Departure>> {
  const statuses = await client.deviceStatuses(ids);
  const toDeparture = (status: string | undefined): Departure =>
    status === undefined || status === 'decommissioned'
      ? 'decommissioned'
      : status === 'accepted'
        ? 'moved'
        : 'rejected';
  return new Map(ids.map((id) => [id, toDeparture(statuses.get(id))]));
}

/** While devices keep leaving, the fleet is read again at most once in this many polls. */
const POLLS_PER_READ = 12;
/** One less than a page, so that a short page shows the end of the list. */
const DEVICES_PER_POLL = PAGE_SIZE - 1;

/** Notices that a device which is waited for has been rejected or decommissioned. The server's counters never show that. */
export class DepartureWatch {
  readonly #client: MenderClient;
  #position = 0;
  #pollsSinceFound = POLLS_PER_READ;

  constructor(client: MenderClient) {
    this.#client = client;
  }

  /** Says whether one of `ids` has left. Each call asks about the next few hundred of them, with one request. */
  async hasAnyLeft(ids: readonly string[]): Promise<boolean> {
    if (++this.#pollsSinceFound < POLLS_PER_READ) return false;
    if (this.#position >= ids.length) this.#position = 0;
    const asked = ids.slice(this.#position, this.#position + DEVICES_PER_POLL);
    this.#position += asked.length;
    const departures = await findDepartures(this.#client, asked);
    if ([...departures.values()].every((departure) => departure === 'moved')) return false;
    this.#pollsSinceFound = 0;
    return true;
  }
}
