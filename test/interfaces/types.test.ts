import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CHECKOUT } from '../support/application.ts';
import { attempt } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { RELEASES, readReleased } from './compare.ts';

/** The types of what a program gives to the library, which may only widen. All others are results, which may only narrow. */
const INPUT_TYPES = /Options$|^(Context|Environment|Logger|Progress|Compression|ModuleName|ErrorCode)$/;

const PRELUDE = `import type * as Old from './old.js';
import type * as New from './new.js';
type Assign<From extends To, To> = From;
type None<Paths extends never> = Paths;

// TypeScript lets a method narrow its parameters, but not a function. These turn each method into a function.
type Strict<T> = T extends new (...args: infer A) => infer R ? new (...args: A) => Strict<R>
  : T extends (...args: infer A) => infer R ? (...args: A) => R
  : T extends object ? { [K in keyof T]: StrictMember<T[K]> } : T;
type StrictMember<T> = T extends (...args: infer A) => infer R ? (...args: A) => R : T;

// Assignability misses an optional key that is gone. This gives the path of each key of O, at any depth, that N lacks.
type Lost<O, N, Path extends string> = LostIn<NonNullable<O>, NonNullable<N>, Path>;
type LostIn<O, N, Path extends string> = O extends string | number | boolean | AbortSignal | AsyncIterable<unknown> ? never
  : O extends Promise<infer R> ? Lost<R, Awaited<N>, Path>
  : O extends readonly (infer E)[] ? Lost<E, Extract<N, readonly unknown[]>[number], \`\${Path}[]\`>
  : O extends new (...args: infer A) => infer R
    ? N extends new (...args: infer B) => infer S ? LostInCall<A, B, R, S, Path> : Path
  : O extends (...args: infer A) => infer R
    ? N extends (...args: infer B) => infer S ? LostInCall<A, B, R, S, Path> : Path
  : LostKeys<O, N, Path>;
type LostInCall<A, B, R, S, Path extends string> = LostKeys<A, B, \`\${Path}.arguments\`, keyof A & \`\${number}\`> | Lost<R, S, \`\${Path}()\`>;
type LostKeys<O, N, Path extends string, K = keyof O> = K extends keyof O & string
  ? K extends keyof N ? Lost<O[K], N[K], \`\${Path}.\${K}\`> : \`\${Path}.\${K}\` : never;
`;

const TSCONFIG = {
  compilerOptions: { strict: true, noEmit: true, module: 'nodenext', lib: ['es2023', 'dom'], types: [] },
};

/** Gives one line of TypeScript for each check of each name that the declarations export. */
function listChecks(declarations) {
  const values = [...declarations.matchAll(/^export declare \w+ (\w+)/gm)].map(([, name]) => name);
  const types = /^export type \{(.+)\}/m.exec(declarations)[1].match(/\w+(?=,| $)/g);
  return [
    ...values.flatMap((name) => [
      `Assign<typeof New.${name}, Strict<typeof Old.${name}>>`,
      `None<Lost<typeof Old.${name}, typeof New.${name}, '${name}'>>`,
    ]),
    ...types.flatMap((name) => [
      INPUT_TYPES.test(name) ? `Assign<Old.${name}, Strict<New.${name}>>` : `Assign<New.${name}, Old.${name}>`,
      `None<Lost<Old.${name}, New.${name}, '${name}'>>`,
    ]),
  ];
}

/** Has tsc compare two versions of index.d.ts, and gives what it finds. */
async function compareDeclarations(released, current) {
  // A class with private members is assignable to no other, not even to a copy of itself.
  const withoutPrivate = (text) => text.replaceAll('#private;', '');
  const checks = listChecks(released).map((check, index) => `export type Check${index} = ${check};\n`);
  const folder = scratchFolder({
    'tsconfig.json': JSON.stringify(TSCONFIG),
    // An error may carry a code that was added later.
    'old.d.ts': withoutPrivate(released).replace(
      'readonly code: ErrorCode',
      "readonly code: import('./new.js').ErrorCode",
    ),
    'new.d.ts': withoutPrivate(current),
    'checks.ts': PRELUDE + checks.join(''),
  });
  const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
  const { status, stdout, stderr } = await attempt(process.execPath, [tsc, '--pretty', 'false'], { cwd: folder });
  const lines = readFileSync(join(folder, 'checks.ts'), 'utf8').split('\n');
  const problems = stdout.replace(/^checks\.ts\((\d+),\d+\):/gm, (_, line) => `${lines[line - 1]}\n `);
  return { status, problems: problems + stderr };
}

describe.each(RELEASES)('the types of %s', (release) => {
  const released = readReleased(release, 'index.d.ts');

  test('are neither gone nor narrowed', async () => {
    const current = readFileSync(join(CHECKOUT, 'dist/index.d.ts'), 'utf8');
    expect(await compareDeclarations(released, current)).toEqual({ status: 0, problems: '' });
  });
});

describe('the comparison', () => {
  const released = readReleased('v1', 'index.d.ts');

  test('passes additions', async () => {
    const current = released
      .replace('  composeFile: string;', '$& added?: string;')
      .replace('  savedBytes: number;', '$& added: string;')
      .replace('  checkToken(): Promise<void>;', '$& added(): void;')
      .replace('  readonly INTERNAL:', "readonly ADDED: '';$&")
      .replace("'docker', 'deltaship'", "$&, 'added'");
    expect(await compareDeclarations(released, current)).toEqual({ status: 0, problems: '' });
  });

  test('sees what is gone or narrowed', async () => {
    const changes = [
      ['maxBases?: number;', '', 'ShipOptions.maxBases'],
      ['maxSize?: string;', 'maxSize: string;', 'Assign<typeof New.cache'],
      ['notSent?: number;', '', 'ShipResult.outcome.notSent'],
      ['savedBytes: number;', 'savedBytes: number | null;', 'Assign<typeof New.plan'],
      ['deployment(id: string)', "deployment(id: 'one')", 'Assign<typeof New.MenderClient'],
      [' FileCost, ', ' ', 'New.FileCost'],
    ];
    const current = changes.reduce((text, [before, after]) => text.replace(before, after), released);
    const { problems } = await compareDeclarations(released, current);
    for (const [, , problem] of changes) expect(problems).toContain(problem);
  });
});
