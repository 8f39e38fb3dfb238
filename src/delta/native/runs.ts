// A run is a stretch while the encoder plans: its start in the expanded target, its length, where it comes from, and how
// many of its bytes differ. Low offsets are those of the sources, and after them of their expansions.

/** The numbers of each run in an array of them. */
const RUN_FIELDS = 4;
/** Added to an offset in the patch's stored bytes. Until those are written, it is added to the run's own start. */
export const STORED = 2 ** 49;
/** Added to an offset in the expanded target itself. */
export const OWN = 2 ** 50;

/** One run. */
export interface Run {
  start: number;
  length: number;
  from: number;
  unequal: number;
}

/** A list of runs, in order and apart. A large layer has millions, so they are kept as numbers. */
export class Runs {
  #fields = new Float64Array(1024 * RUN_FIELDS);
  count = 0;

  /** Adds a run at the end, and joins it to the last if it continues that. */
  add({ start, length, from, unequal }: Run): void {
    const last = this.count > 0 ? this.at(this.count - 1) : undefined;
    if (last && last.start + last.length === start && last.from + last.length === from) {
      this.#fields.set(
        [last.start, last.length + length, last.from, last.unequal + unequal],
        (this.count - 1) * RUN_FIELDS,
      );
      return;
    }
    if (this.count * RUN_FIELDS === this.#fields.length) {
      const grown = new Float64Array(2 * this.#fields.length);
      grown.set(this.#fields);
      this.#fields = grown;
    }
    const at = this.count++ * RUN_FIELDS;
    this.#fields[at] = start;
    this.#fields[at + 1] = length;
    this.#fields[at + 2] = from;
    this.#fields[at + 3] = unequal;
  }

  at(index: number): Run {
    return readRun(this.#fields, index);
  }

  /** Gives the runs that reach into a range, cut down to it. */
  *within(start: number, end: number): Iterable<Run> {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const run = this.at(middle);
      if (run.start + run.length <= start) low = middle + 1;
      else high = middle;
    }
    for (; low < this.count && start < end; low++) {
      const run = this.at(low);
      if (run.start >= end) return;
      yield clipRun(run, start, end);
    }
  }
}

/** Cuts a run down to a range that it reaches into. */
export function clipRun(run: Run, start: number, end: number): Run {
  if (run.start >= start && run.start + run.length <= end) return run;
  const first = Math.max(run.start, start);
  const length = Math.min(run.start + run.length, end) - first;
  return { start: first, length, from: run.from + first - run.start, unequal: (run.unequal * length) / run.length };
}

/** Reads the runs of an array. */
export function listRuns(fields: Float64Array): Run[] {
  return Array.from({ length: fields.length / RUN_FIELDS }, (_, index) => readRun(fields, index));
}

function readRun(fields: Float64Array, index: number): Run {
  const at = index * RUN_FIELDS;
  return {
    start: fields[at] as number,
    length: fields[at + 1] as number,
    from: fields[at + 2] as number,
    unequal: fields[at + 3] as number,
  };
}
