import type { Encoder, Loaded } from './codec-module.ts';
import { MAX_EXPANSION } from './format.ts';
import type { StreamCandidate } from './streams.ts';

/** A deflate stream that has been inflated. */
export interface InflatedStream extends StreamCandidate {
  /** Its bytes as it lies in its file. */
  packed: number;
  plain: number;
  gaps: number;
}

/** The levels of zlib, and with 16 added those of compressors that hash four bytes. The likeliest come first. */
const METHODS = [6, 9, 22, 25, 1, 17, 5, 21, 4, 20, 7, 23, 8, 24, 2, 18, 3, 19];
/** A method is judged by how far it gets with a recipe of this length. */
const TRIAL_BYTES = 192;
const GAP_BYTES = 12;

/** Says whether a recipe has so few corrections that the old stream's would not help to code it. */
export function isPredicted({ packed, gaps }: InflatedStream, recipe: number): boolean {
  return recipe <= 8 + packed / 1000 + (gaps && 8 + GAP_BYTES * gaps);
}

/** Inflates a stream of the module's source, which ends at `end`. Its plain bytes are then the module's expansion. */
export function inflateStream(
  module: Loaded<Encoder>,
  candidate: StreamCandidate,
  end: number,
): InflatedStream | undefined {
  if (!module.inflateStream(candidate.offset, candidate.firstChunk, end)) return undefined;
  const size = (field: number): number => module.bytes.readUInt32LE(module.expansionSizes() + 4 * field);
  const gaps = size(3);
  return { ...candidate, firstChunk: gaps && candidate.firstChunk, packed: size(0), plain: size(1), gaps };
}

/** Adds a recipe of at most `room` bytes to the stream that was inflated last, and gives its length. */
export function addRecipe(module: Loaded<Encoder>, method: number, room = MAX_EXPANSION): number | undefined {
  return module.addRecipe(method, room) ? module.bytes.readUInt32LE(module.expansionSizes() + 8) : undefined;
}

/** Adds the shortest recipe that a quick search finds. Beyond `maxRecipe` bytes none is of use. `likely` is the method to try first. */
export function addBestRecipe(
  module: Loaded<Encoder>,
  stream: InflatedStream,
  maxRecipe: number,
  likely = 6,
): { method: number; recipe: number } | undefined {
  const room = TRIAL_BYTES + GAP_BYTES * stream.gaps + Math.floor(stream.packed / 1000);
  let best = { method: likely, score: -1 };
  for (const method of new Set([likely, ...METHODS])) {
    const recipe = addRecipe(module, method, room);
    if (recipe !== undefined && isPredicted(stream, recipe)) return { method, recipe };
    const score = recipe === undefined ? module.matchedBytes() : stream.plain + 1 + room - recipe;
    if (score > best.score) best = { method, score };
  }
  // The trial shows how densely the corrections come.
  if (best.score * 2 * maxRecipe < room * stream.plain && maxRecipe > room) return undefined;
  const recipe = addRecipe(module, best.method, Math.min(maxRecipe, MAX_EXPANSION));
  return recipe === undefined ? undefined : { method: best.method, recipe };
}

/** Gives the first bytes of the module's expansion. They are valid until it is used again. */
export function viewExpansion(module: Loaded<Encoder>, length: number): Buffer {
  return module.bytes.subarray(module.expansion(), module.expansion() + length);
}
