import { join } from 'node:path';
import { attempt } from './programs.ts';

/** The emulator and the processor for each decoder. The old amd64 has no instructions for SHA-256. */
const MACHINES = {
  amd64: [],
  'amd64 of 2003': ['qemu-x86_64', '-cpu', 'Opteron_G1'],
  arm64: ['qemu-aarch64', '-cpu', 'cortex-a53'],
  armv7: ['qemu-arm', '-cpu', 'cortex-a8'],
  armv6: ['qemu-arm', '-cpu', 'arm1176'],
};

export const DECODER_MACHINES = Object.keys(MACHINES);

export const decoderPath = (architecture) => join(import.meta.dirname, `../../device/built/decoder-${architecture}`);

/** Runs the device's decoder on one of `DECODER_MACHINES`. */
export function runDecoder(machine, ...args) {
  const [program, ...rest] = [...MACHINES[machine], decoderPath(machine.split(' ')[0]), ...args.map(String)];
  return attempt(program, rest);
}
