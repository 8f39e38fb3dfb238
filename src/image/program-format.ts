import type { Platform } from './platform.ts';

/** Each ELF machine: its usual name, and the architectures of the devices that run it. */
const MACHINES = new Map<number, [name: string, architectures: string[]]>([
  [3, ['32-bit x86', ['386', 'amd64']]],
  [8, ['MIPS', ['mips', 'mipsle', 'mips64', 'mips64le']]],
  [21, ['64-bit PowerPC', ['ppc64', 'ppc64le']]],
  [22, ['s390x', ['s390x']]],
  [40, ['32-bit ARM', ['arm', 'arm64']]],
  [62, ['x86-64', ['amd64']]],
  [183, ['arm64', ['arm64']]],
  [243, ['RISC-V', ['riscv64']]],
  [258, ['LoongArch', ['loong64']]],
]);
const ELF_HEADER_BYTES = 20;
const MACH_O_MAGICS = ['cffaedfe', 'cefaedfe', 'cafebabe'];

/** Names what a program was built for, by its first bytes, if a Linux device of this platform cannot run it. */
export function nameForeignTarget(head: Buffer, { architecture }: Platform): string | undefined {
  if (MACH_O_MAGICS.includes(head.toString('hex', 0, 4))) return 'macOS';
  // A portable executable that starts with "MZq" is also a shell script, and runs on Linux.
  if (/^MZ[^q]/.test(head.toString('latin1', 0, 3))) return 'Windows';
  if (head.length < ELF_HEADER_BYTES || head.toString('latin1', 0, 4) !== '\x7fELF') return undefined;
  const isBigEndian = head[5] === 2;
  const [name, architectures] = MACHINES.get(isBigEndian ? head.readUInt16BE(18) : head.readUInt16LE(18)) ?? [];
  return architectures?.includes(architecture) ? undefined : name;
}

/** Gives the command in a script's first line, or `undefined` if the bytes start no script. */
export function parseShebang(head: Buffer): string[] | undefined {
  return /^#!(.*)/.exec(head.toString())?.[1]?.match(/\S+/g) ?? undefined;
}
