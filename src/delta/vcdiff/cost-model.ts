import type { Compression } from '../../io/decompress.ts';

/** What each part of a patch costs once the patch is compressed, in bits. The order is that of `kernel/prices.ts`. */
interface CostModel {
  literalRun: number;
  /** Each of the first four bytes of a run. */
  earlyLiteral: number;
  laterLiteral: number;
  /** A copy whose length fits in its opcode, in one more byte, or in several. */
  shortCopy: number;
  mediumCopy: number;
  longCopy: number;
  sameDistance: number;
  recentDistance: number;
  /** A new distance that differs from a recent one in its last byte, its last two, or more. */
  closeDistance: number;
  nearDistance: number;
  farDistance: number;
  /** Each later byte of a run that looks like text. */
  laterTextLiteral: number;
}

const GZIP: CostModel = {
  literalRun: 2,
  earlyLiteral: 6.5,
  laterLiteral: 4.5,
  shortCopy: 5,
  mediumCopy: 9,
  longCopy: 15,
  sameDistance: 1,
  recentDistance: 14,
  closeDistance: 24,
  nearDistance: 28,
  farDistance: 34,
  laterTextLiteral: 2.75,
};

/** The model for xz and zstd. They find distant repeats by themselves, so new bytes cost less. */
const LARGE_WINDOW: CostModel = { ...GZIP, laterLiteral: 4, laterTextLiteral: 1.75 };

const UNCOMPRESSED: CostModel = {
  literalRun: 8,
  earlyLiteral: 8,
  laterLiteral: 8,
  shortCopy: 8,
  mediumCopy: 16,
  longCopy: 24,
  sameDistance: 32,
  recentDistance: 32,
  closeDistance: 32,
  nearDistance: 32,
  farDistance: 32,
  laterTextLiteral: 8,
};

const MODELS: Record<Compression, CostModel> = { gzip: GZIP, xz: LARGE_WINDOW, zstd: LARGE_WINDOW, none: UNCOMPRESSED };

/** Gives the cost model for a compression as the kernel takes it: a list of prices in quarters of a bit. */
export function computePrices(compression: Compression): number[] {
  return Object.values(MODELS[compression]).map((bits) => Math.round(bits * 4));
}
