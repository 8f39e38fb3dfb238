/**
 * The double's time. Its events come far closer together than a real server's, so those whose order matters are
 * pushed apart by a millisecond: each deployment's creation from everything else, and one device's events from each
 * other. A single counter would run minutes ahead with a large fleet.
 */
export class Clock {
  #latest = 0;
  #lastCreation = 0;
  #byDevice = new Map();

  /** Gives a time that is not before any other given so far. */
  now() {
    return this.#format(Math.max(Date.now(), this.#latest));
  }

  /** Gives a time that is after every other given so far. */
  stampCreation() {
    this.#lastCreation = Math.max(Date.now(), this.#latest + 1);
    return this.#format(this.#lastCreation);
  }

  /** Gives a time that is after the device's last event, and after the last creation. */
  stampDevice(id) {
    const time = Math.max(Date.now(), this.#lastCreation + 1, (this.#byDevice.get(id) ?? 0) + 1);
    this.#byDevice.set(id, time);
    return this.#format(time);
  }

  #format(time) {
    this.#latest = Math.max(this.#latest, time);
    return new Date(time).toISOString();
  }
}
