import type { MenderClient } from '../mender/client.ts';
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

/** While a fleet keeps changing, it is read again at most once in this many polls. */
const POLLS_PER_READ = 12;

/** Notices, with one request a poll, that devices have been accepted, rejected or decommissioned. */
export class FleetSizeWatch {
  readonly #client: MenderClient;
  #size: number | undefined;
  #pollsSinceChange = POLLS_PER_READ;

  constructor(client: MenderClient) {
    this.#client = client;
  }

  /** Notes the fleet's size. Call it before the devices are read, so that no change falls between the two. */
  async reset(): Promise<void> {
    this.#size = await this.#client.countDevices();
  }

  /** Says whether the devices should be read again. */
  async hasChanged(): Promise<boolean> {
    if (++this.#pollsSinceChange < POLLS_PER_READ || (await this.#client.countDevices()) === this.#size) return false;
    this.#pollsSinceChange = 0;
    return true;
  }
}
