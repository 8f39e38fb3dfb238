import { globSync } from 'node:fs';
import { BUILT, clang, compileIfChanged } from './clang.ts';

const SOURCES = 'device/decoder/{deflate,native,vcdiff,linux}';
/** With no floating point, a program runs on every such processor, whatever its OS was built for. */
const ARM_32 = '-marm -mfloat-abi=soft -munaligned-access -fomit-frame-pointer';
const TARGETS = {
  amd64: '--target=x86_64-linux-gnu',
  arm64: '--target=aarch64-linux-gnu',
  armv7: `--target=armv7a-linux-gnueabi ${ARM_32}`,
  armv6: `--target=armv6-linux-gnueabi ${ARM_32}`,
};
const COMPILER_FLAGS = `-std=gnu11 -O2 -fwrapv -Wall -Wextra -ffreestanding -nostdlibinc -fno-pic -fno-stack-protector -fno-ident
  -fno-unwind-tables -fno-asynchronous-unwind-tables -ffunction-sections -fdata-sections`;
/** Segments that are aligned to 64 KiB load whatever the kernel's page size. */
const LINKER_FLAGS = `-nostdlib -static -fuse-ld=lld
  -Wl,--gc-sections,--strip-all,--build-id=none,-z,max-page-size=65536,-z,noexecstack,-z,norelro`;

/** The path of the decoder for each kind of device. */
export const DECODERS = Object.fromEntries(Object.keys(TARGETS).map((name) => [name, `${BUILT}/decoder-${name}`]));

/** Builds the device's decoder as a static Linux program for each architecture. */
export function buildDecoder(): Promise<void> {
  const files = globSync(`${SOURCES}/*.c`).sort();
  const compile = ([name, target]: [string, string]): Promise<void> =>
    clang([...`${target} ${COMPILER_FLAGS} ${LINKER_FLAGS}`.split(/\s+/), ...files, '-o', DECODERS[name] as string]);
  return compileIfChanged({
    name: 'decoder',
    sources: [`${SOURCES}/*`, 'device/decoder/*.h', 'scripts/build-decoder.ts'],
    outputs: Object.values(DECODERS),
    compile: () => Promise.all(Object.entries(TARGETS).map(compile)),
  });
}
