// Builds the decoder, the update module, the WebAssembly kernel and dist/, which are committed. With --if-stale, it does so only if their sources changed.

import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, relative, resolve, sep } from 'node:path';
import asc from 'assemblyscript/asc';
import { build, type OutputOptions, type Plugin, type PreRenderedChunk, rolldown } from 'rolldown';
import { dts } from 'rolldown-plugin-dts';
import { buildCodec, CODEC_MODULES } from './build-codec.ts';
import { buildDecoder } from './build-decoder.ts';
import { isBundleFresh, markBundleFresh } from './bundle-stamp.ts';
import { joinModule } from './join-module.ts';
import { collectLicences } from './licences.ts';

const DECLARATIONS = '.declarations';
const KERNEL = 'src/delta/kernel.wasm';
/** The end of the last area in `kernel/layout.ts`, and a page for reads that run past it. */
const KERNEL_PAGES = 132 * 16 + 1;

async function buildKernel(): Promise<void> {
  const flags = `-O3 --converge --noAssert --enable simd --runtime stub --use abort= --initialMemory ${KERNEL_PAGES}`;
  const { error, stderr } = await asc.main(['src/delta/kernel/exports.ts', '--outFile', KERNEL, ...flags.split(' ')]);
  if (error) throw new Error(stderr.toString());
}

/** Sigstore's TUF client carries a copy of every target of its repository, and we read only the trusted root. */
const trustedRootOnly: Plugin = {
  name: 'trusted-root-only',
  load: {
    filter: { id: /@sigstore[\\/]tuf[\\/]seeds\.json$/ },
    handler(path): string {
      const kept = (key: string, value: Record<string, string>): unknown =>
        key === 'targets' ? { 'trusted_root.json': value['trusted_root.json'] } : value;
      return JSON.stringify(JSON.parse(readFileSync(path, 'utf8')), kept);
    },
  },
};

const ENTRY_POINTS = { cli: 'src/cli/main.ts', index: 'src/index.ts', action: 'src/action/main.ts' };

/** Code that several files share. Each takes the modules that match and all that they import, unless an earlier one has. */
const SHARED_CHUNKS = {
  core: /^src\/core\/|^src\/payload\/update-module\.ts/,
  library: /^src\/api\/|node_modules\/semver\//,
  commands: /^src\/cli\/(commands|flags|format|process\.ts)/,
  inputs: /^src\/cli\/(inputs|settings)\.ts/,
  'actions-core': /node_modules\/@actions\/core\//,
  'octokit-core': /node_modules\/@octokit\/(core|plugin-paginate-rest|plugin-rest-endpoint-methods)\//,
};

/** Code that is loaded only when a job needs it, by the module that is imported. */
const LAZY_CHUNKS = {
  'command-line': /^src\/cli\/run\.ts/,
  options: /^src\/cli\/options\.ts/,
  sigstore: /^src\/sigstore\/on-demand\.ts/,
  'actions-cache': /node_modules\/@actions\/cache\//,
  'actions-github': /^src\/action\/comment\/thread\.ts/,
  undici: /node_modules\/undici\//,
  octokit: /node_modules\/@octokit\//,
  'p-map': /node_modules\/p-map\//,
};

function matches(pattern: RegExp, path: string): boolean {
  return pattern.test(relative('.', path).replaceAll(sep, '/'));
}

/** Every file has a name that we chose, so that a change to the code renames none. */
function nameChunk({ name, facadeModuleId, moduleIds }: PreRenderedChunk): string {
  if (name in SHARED_CHUNKS) return `${name}.js`;
  if (name === 'rolldown-runtime') return 'runtime.js';
  const lazy = Object.entries(LAZY_CHUNKS).find(([, pattern]) => facadeModuleId && matches(pattern, facadeModuleId));
  if (lazy) return `${lazy[0]}.js`;
  throw new Error(`${moduleIds.at(-1) ?? facadeModuleId} needs a file in dist/. Give it one in scripts/bundle.ts.`);
}

const INPUT = { platform: 'node', transform: { target: 'node20.19' } } as const;
// Names are kept, so that a stack trace can be read.
const OUTPUT: OutputOptions = { dir: 'dist', minify: { mangle: false }, comments: false };

async function buildDist(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  const groups = Object.entries(SHARED_CHUNKS).map(([name, pattern], index, all) => ({
    name,
    test: (path: string): boolean => matches(pattern, path),
    priority: all.length - index,
  }));
  const { output } = await build({
    ...INPUT,
    input: ENTRY_POINTS,
    preserveEntrySignatures: 'allow-extension',
    plugins: [trustedRootOnly],
    output: { ...OUTPUT, codeSplitting: { groups }, chunkFileNames: nameChunk },
  });
  await build({ ...INPUT, input: 'src/delta/worker.ts', output: OUTPUT });
  for (const path of [KERNEL, ...CODEC_MODULES]) copyFileSync(path, `dist/${basename(path)}`);
  chmodSync('dist/cli.js', 0o755);
  const bundled = output.flatMap((chunk) => (chunk.type === 'chunk' ? chunk.moduleIds : []));
  writeFileSync('dist/licences.txt', collectLicences(bundled));
}

/** One file with only what the API reaches, so that users need none of our dependencies' types. */
async function buildDeclarations(): Promise<void> {
  rmSync(DECLARATIONS, { recursive: true, force: true });
  execFileSync('tsc', ['--project', 'scripts/tsconfig.types.json'], { stdio: 'inherit' });
  const input = resolve(DECLARATIONS, 'index.d.ts');
  const options = { input, external: /^[^./]/, treeshake: { moduleSideEffects: false } };
  const bundle = await rolldown({ ...options, plugins: [dts({ dtsOnly: true, generator: 'oxc' })] });
  const [{ code }] = (await bundle.generate({})).output;
  rmSync(DECLARATIONS, { recursive: true });
  writeFileSync('dist/index.d.ts', code.replace(/^\/\/#(end)?region.*\n/gm, ''));
}

if (!process.argv.includes('--if-stale') || !isBundleFresh()) {
  await buildCodec();
  await buildDecoder();
  joinModule();
  await buildKernel();
  await buildDist();
  await buildDeclarations();
  markBundleFresh();
}
