import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './programs.ts';
import { createDice } from './random.ts';
import { scratchFolder } from './scratch.ts';

/** Clang's flags for each instruction set whose addresses the native codec guesses. */
export const INSTRUCTION_SETS = {
  'x86-64': '--target=x86_64-linux-gnu -fPIE -pie',
  'x86-64 at a fixed address': '--target=x86_64-linux-gnu -fno-pic -static',
  arm64: '--target=aarch64-linux-gnu -fPIE -pie',
  ARM: '--target=armv7a-linux-gnueabihf -marm -fno-pic -static',
  'Thumb-2': '--target=armv7a-linux-gnueabihf -mthumb -fPIE -pie',
};

/** C functions that call each other and use variables. Every `longer`th has a statement more, which moves all after it. */
function writeSource(functions, longer) {
  const dice = createDice('program');
  const numbers = Array.from({ length: functions }, (_, number) => number);
  const any = () => dice.between(0, functions - 1);
  return [
    ...numbers.map((n) => `int f${n}(int); int v${n}[${(n + 1) % longer ? 1 : 5}] = {${n + 1}};`),
    ...numbers.map((n) => {
      const extra = (n + 1) % longer ? '' : `x = f0(x ^ ${n}) + v0[0];`;
      const steps = Array.from({ length: dice.between(2, 5) }, () => `x = f${any()}(x + ${any()}) * v${any()}[0];`);
      return `__attribute__((noinline)) int f${n}(int x) { ${extra} ${steps.join(' ')} return x; }`;
    }),
    `int (*table[])(int) = {${numbers.map(() => `f${any()}`).join()}};`,
  ].join('\n');
}

/** Compiles a program twice, the second time with a few functions and variables grown. */
export function buildProgramTwice(flags, functions) {
  const build = async (longer) => {
    const folder = scratchFolder({ 'main.c': writeSource(functions, longer) });
    const common =
      '-O1 -fasynchronous-unwind-tables -nostdlib -fuse-ld=lld -Wl,-e,f0,--eh-frame-hdr,-z,max-page-size=4096,--unresolved-symbols=ignore-all';
    await run('clang-14', [...`${flags} ${common}`.split(' '), 'main.c', '-o', 'main'], { cwd: folder });
    return readFileSync(join(folder, 'main'));
  };
  return Promise.all([build(Infinity), build(Math.floor(functions / 10))]);
}
