export { adler32 } from './adler';
export { beginAlignment, continueAlignment } from './align';
export { findAnchors } from './anchors';
export { deflate } from './deflate';
export {
  clearArm64Distances,
  clearArmDistances,
  clearThumbDistances,
  clearX86Distances,
  subtractEntries,
} from './disguise';
export { DATA, DATA_SIZE, HINTS, MAX_HINTS, OUTPUT, PRICES } from './layout';
export { beginMatch, continueMatch } from './search';
export { findSignatures } from './signatures';
export { countUnequal, measureResemblance, measureSkew } from './statistics';
export { clearIndex, indexSource } from './tables';
