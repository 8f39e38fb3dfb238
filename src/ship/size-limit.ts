import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { formatBytes, plural } from '../core/wording.ts';
import type { BuiltArtifact } from './artifact-builder.ts';
import type { AssignedArtifact } from './build-artifacts.ts';

/** How a job's updates stand against `--max-size`. */
export interface SizeCheck {
  maxBytes: number;
  /** The updates that were held to the limit, the largest first. With none, nothing was checked. */
  updates: UpdateSize[];
}

/** What a device on one release downloads. */
export interface UpdateSize {
  /** The version that the device runs. */
  base: string;
  /** `full` where the delta saves nothing, so that the device gets the full artifact. */
  kind: 'delta' | 'full';
  bytes: number;
}

/** An update, with the delta that explains its size. */
export interface MeasuredUpdate extends UpdateSize {
  delta: BuiltArtifact;
}

/** Measures the update that a delta stands for. `replacement` is the full artifact, if devices get that instead. */
export function measureUpdate(delta: BuiltArtifact, replacement?: BuiltArtifact): MeasuredUpdate {
  const base = delta.base?.version as string;
  return { base, kind: replacement ? 'full' : 'delta', bytes: (replacement ?? delta).content.size, delta };
}

/** Lists the update from each base that some artifacts were built for. */
export function listUpdates(built: AssignedArtifact[]): MeasuredUpdate[] {
  return built.flatMap((artifact) =>
    artifact.base ? measureUpdate(artifact) : (artifact.replaces ?? []).map((delta) => measureUpdate(delta, artifact)),
  );
}

/** Holds the updates of one job to `--max-size`. A rollout may build more of them, so it can be asked again. */
export class SizeLimit {
  readonly #maxBytes: number;
  readonly #log: Logger;
  readonly #updates = new Map<string, MeasuredUpdate>();

  constructor(maxBytes: number, log: Logger) {
    this.#maxBytes = maxBytes;
    this.#log = log;
  }

  /** Takes note of some updates, and gives the largest if it is over the limit. */
  findExcess(updates: MeasuredUpdate[]): MeasuredUpdate | undefined {
    for (const update of updates) this.#updates.set(`${update.base} ${update.delta.header.name}`, update);
    const [largest] = this.#sortUpdates();
    return largest && largest.bytes > this.#maxBytes ? largest : undefined;
  }

  /** Fails if an update that some artifacts stand for is over the limit. */
  check(built: AssignedArtifact[]): void {
    const excess = this.findExcess(listUpdates(built));
    if (excess) throw this.createError(excess);
  }

  /** Builds the error for an update that is over the limit. */
  createError({ base, kind, bytes }: UpdateSize): DeltashipError {
    // Sizes that round to the same text are given to the byte.
    const format = formatBytes(bytes) === formatBytes(this.#maxBytes) ? formatExactly : formatBytes;
    const subject = kind === 'delta' ? '' : ' saves nothing, and the full artifact';
    return new DeltashipError(
      'SIZE_EXCEEDED',
      `The delta from ${base}${subject} has ${format(bytes)}, and --max-size is ${format(this.#maxBytes)}.`,
      'Make the change smaller, or raise the limit. With --explain, the job shows which files cost the most.',
    );
  }

  /** Logs what was within the limit, and warns of what the limit does not hold. */
  report(built: AssignedArtifact[]): void {
    const limit = formatBytes(this.#maxBytes);
    const [largest] = this.#sortUpdates();
    const full = built.find(({ base }) => !base);
    if (largest) this.#log.info(`The largest update has ${formatBytes(largest.bytes)}, and --max-size is ${limit}.`);
    else {
      const size = full ? ` The full artifact has ${formatBytes(full.content.size)}.` : '';
      this.#log.warn(`--max-size ${limit} was not checked, as there is no delta.${size}`);
    }
    if (largest && full) this.warnOfFull(full, full.devices.length);
  }

  /** Warns if devices that no delta serves are about to get a full artifact that is over the limit. */
  warnOfFull({ content: { size } }: BuiltArtifact, devices: number): void {
    if (devices === 0 || size <= this.#maxBytes) return;
    this.#log.warn(
      `--max-size holds only for deltas. The full artifact of ${formatBytes(size)} is for ${plural(devices, 'device')} that no delta serves.`,
    );
  }

  /** Describes what has been checked so far, for the job's result. */
  describe(): SizeCheck {
    return { maxBytes: this.#maxBytes, updates: this.#sortUpdates().map(({ delta: _, ...size }) => size) };
  }

  #sortUpdates(): MeasuredUpdate[] {
    return [...this.#updates.values()].sort((a, b) => b.bytes - a.bytes);
  }
}

function formatExactly(bytes: number): string {
  return plural(bytes, 'byte');
}
