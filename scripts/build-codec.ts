import { globSync } from 'node:fs';
import { clang, compileIfChanged } from './clang.ts';

/** The WebAssembly builds of the native codec. The decoder is the one that devices run. */
export const CODEC_MODULES = ['src/delta/native/decoder.wasm', 'src/delta/native/encoder.wasm'];

const FLAGS = [
  ...['--target=wasm32', '-std=c17', '-flto', '-fwrapv', '-ffreestanding', '-nostdlib'],
  // Given -O itself, clang would also run any wasm-opt that it finds.
  ...['-Xclang', '-O3', '-fvectorize', '-fslp-vectorize', '-Wl,--lto-O3'],
  ...['-msimd128', '-mbulk-memory', '-mnontrapping-fptoint', '-msign-ext'],
  ...['-Wall', '-Wextra', '-Werror', '-Wl,--no-entry,--strip-all,--stack-first'],
];

/** Builds the codec for the build host. */
export function buildCodec(): Promise<void> {
  const shared = [...globSync('device/decoder/{deflate,native}/*.c').sort(), 'device/decoder/wasm/host.c'];
  const [decoder, encoder] = CODEC_MODULES as [string, string];
  const forEncoder = shared.filter((path) => !path.endsWith('apply.c'));
  return compileIfChanged({
    name: 'codec',
    sources: ['device/decoder/host.h', 'device/decoder/{deflate,native,wasm}/*', 'scripts/build-codec.ts'],
    outputs: CODEC_MODULES,
    compile: () =>
      Promise.all([
        clang([...FLAGS, ...shared, 'device/decoder/wasm/decoder.c', '-o', decoder]),
        clang([...FLAGS, '-DENCODER', ...forEncoder, 'device/decoder/wasm/encoder.c', '-o', encoder]),
      ]),
  });
}
