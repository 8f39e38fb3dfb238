// The kernel is AssemblyScript with no allocator. Every area has a fixed place, and pages never touched cost nothing.

const MIB: i32 = 1 << 20;

/** The prices of the cost model, in the order of `prices.ts`. */
export const PRICES: i32 = 1024;
/** The diagonals that `diagonals.ts` is following. */
export const DIAGONALS: i32 = 2048;
/** The addresses of the nodes that `path.ts` may still extend. */
export const FRONTIER: i32 = 4096;
/** The hints: pairs of a place in the target and a distance to try there, in order. */
export const HINTS: i32 = MIB;
/** The number of pairs that HINTS has room for. */
export const MAX_HINTS: i32 = MIB / 8;
/** The matches that `path.ts` chooses among. */
export const NODES: i32 = 2 * MIB;
/** The hash table of the places probed so far in the target, by their 8 bytes. */
export const TARGET_TABLE: i32 = 6 * MIB;
/** The hash table of places in the source, by their 24 bytes. */
export const LONG_TABLE: i32 = 10 * MIB;
/** The hash table of places in the source, by their 8 bytes. */
export const SHORT_TABLE: i32 = 26 * MIB;
/**
 * The results: triples of start, length and distance from the matcher, pairs of offset and hash from `findAnchors`, or
 * bytes from `deflate`.
 */
export const OUTPUT: i32 = 42 * MIB;
/**
 * The input. For the matcher, the parts of the source that one window may use, end to end, and directly after them the
 * window itself.
 */
export const DATA: i32 = 68 * MIB;
/** The number of bytes that DATA has room for. */
export const DATA_SIZE: i32 = 64 * MIB;

// The aligner never runs beside the matcher either. It shares its hash tables, and has these in place of its own.

/** The diagonals that `lanes.ts` is following. */
export const LANES: i32 = 2048;
/** For each place of the piece that is being aligned, the cheapest way to get there. */
export const WAYS: i32 = 2 * MIB;

// Deflate never runs beside the matcher, and uses its areas.

/** The small tables of deflate: counts, code lengths, codes and prices. */
export const DEFLATE_TABLES: i32 = MIB;
/** The hash tables and chains by which deflate finds matches. */
export const DEFLATE_HASHES: i32 = 2 * MIB;
/** The index in DEFLATE_MATCHES of each place's first match. */
export const DEFLATE_MATCH_INDEX: i32 = 4 * MIB;
/** The cost of the cheapest way from each place to the end of its block. */
export const DEFLATE_COSTS: i32 = 9 * MIB;
/** The literal or match that is chosen at each place. */
export const DEFLATE_CHOICES: i32 = 14 * MIB;
/** The matches found at all places, in order. */
export const DEFLATE_MATCHES: i32 = 19 * MIB;
