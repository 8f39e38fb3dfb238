/** The format of a patch. Only version 3 of our module reads `native`. */
export type Codec = 'vcdiff' | 'native';
