import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { CHECKOUT } from '../support/application.ts';
import { addImage, addIndex, archiveFiles, imageOf, json, layerOf, ociFiles } from '../support/images.ts';
import { attempt } from '../support/programs.ts';
import { artifactBytes, tarBytes, withFirstHeader, XZ } from '../support/samples.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';

const HEAP_MB = 512;
const RESIDENT_MB = 768;
const CPU_SECONDS = 20;

const image = imageOf([layerOf({ a: 'a' })]);
const imageTar = await tarBytes(archiveFiles([{ image }]));
const WEB = 'services:\n  web:\n    image: web:1\n';
const SHIP = '-m shop -t one -p amd64 --cache-dir ../cache --output-dir ../out -f web image.tar compose.yaml'.split(
  ' ',
);
const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
const numbered = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, i) => entry(i)));
/** gzip members may follow each other, so a bomb costs nothing to make. */
const repeated = (bytes, times) => Buffer.concat(Array(times).fill(gzipSync(bytes)));
const zeros = (megabytes) => repeated(Buffer.alloc(1e7), megabytes / 10);

/** Runs the command under the caps, in a new project with `files`. `root` holds the project and all that is written. */
async function capped(files, args = SHIP, { env, prepare, root = scratchFolder() } = {}) {
  const cwd = writeFiles(join(root, 'project'), {
    'compose.yaml': WEB,
    VERSION: '1.0.0',
    'image.tar': imageTar,
    ...files,
  });
  prepare?.(cwd);
  const usage = join(scratchFolder(), 'usage');
  const node = [process.execPath, `--max-old-space-size=${HEAP_MB}`, join(CHECKOUT, 'src/cli/main.ts')];
  const { status, stdout, stderr } = await attempt(
    '/usr/bin/time',
    ['-q', '-f', '%M', '-o', usage, 'prlimit', `--cpu=${CPU_SECONDS}`, '--core=0', ...node, ...args, '--json'],
    { cwd, env: { ...process.env, NODE_COMPILE_CACHE: join(process.env.TEST_SCRATCH, 'compiled'), ...env } },
  );
  expect([0, 1], stderr.slice(0, 2000)).toContain(status);
  expect(Number(readFileSync(usage, 'utf8')) / 1024).toBeLessThan(RESIDENT_MB);
  return JSON.parse(stdout);
}

const compose = (text, files, options) => capped({ 'compose.yaml': WEB + text, ...files }, SHIP, options);
const archive = async (files, options) => capped({ 'image.tar': await tarBytes(files) }, SHIP, options);
const inspect = async (parts) => capped({ 'a.mender': await artifactBytes(parts) }, ['inspect', 'a.mender']);
const config = (text) => capped({ 'deltaship.yaml': text });
const metaData = (text) => inspect({ documents: { 'headers/0000/meta-data': text } });
const laughs = (use) =>
  `x-0: &a0 {a: a}\n${lines(40, (i) => `x-${i + 1}: &a${i + 1} ${use(`[*a${i}, *a${i}, *a${i}]`)}`)}`;
const emptyEntries = async (name) =>
  repeated(Buffer.concat(Array(1000).fill((await tarBytes({ [name]: '' })).subarray(0, 512))), 120);

function indexes(depth, width) {
  const blobs = new Map();
  const nest = (level) => addIndex(blobs, Array(width).fill(level ? nest(level - 1) : addImage(blobs, image)));
  return archive(ociFiles(blobs, [nest(depth)]));
}

function xzWithHugeDictionary() {
  const bytes = Buffer.from(XZ).fill(38, 16, 17);
  bytes.writeUInt32LE(crc32(bytes.subarray(12, 20)), 20);
  return bytes;
}

function manyFiles(cwd) {
  mkdirSync(join(cwd, 'many'));
  for (let i = 0; i < 1000; i++) writeFileSync(join(cwd, 'many', String(i)), '');
  mkdirSync(join(cwd, 'd'));
  for (let i = 0; i < 51; i++) symlinkSync('../many', join(cwd, 'd', String(i)));
}

const MOUNT = '    volumes: [./d:/d]\n';

describe.concurrent('under caps on memory and time', () => {
  test.for([
    ['the size of a Compose file', /2\.0 MB/, () => compose('#'.repeat(3e6))],
    ['the size of .env', /2\.0 MB/, () => compose('', { '.env': '#'.repeat(3e6) })],
    ['nested YAML', /64 deep/, () => compose(`x-a: ${'['.repeat(1.9e6)}`)],
    ['dense YAML', /tokens/, () => compose(`x-a: [${'a,'.repeat(990_000)}]`)],
    ['aliases that multiply', /YAML values/, () => compose(laughs((list) => list))],
    ['aliases of a long text', /characters/, () => compose(`x-a: &a ${'a'.repeat(1e6)}\nx-b: [${'*a,'.repeat(5e4)}]`)],
    [
      'uses of a long variable',
      /characters/,
      () => compose(`x-b: [${'$A,'.repeat(5e4)}]`, { '.env': `A=${'a'.repeat(1e6)}` }),
    ],
    ['variables that double', /characters/, () => compose('', { '.env': `A=a\n${'A=$A$A\n'.repeat(99)}` })],
    ['nested variables', /64 deep/, () => compose(`x-a: ${'${U:-'.repeat(1e5)}${'}'.repeat(1e5)}`)],
    ['nested extends', /64 deep/, () => compose(lines(99, (i) => `  s${i}: {extends: s${i + 1}}`))],
    [
      'nested includes',
      /64 deep/,
      () =>
        compose(
          'include: [0.yml]',
          numbered(99, (i) => [`${i}.yml`, `include: [${i + 1}.yml]`]),
        ),
    ],
    ['Compose files', /500 files/, () => compose(`include: [${'a.yml,'.repeat(600)}]`, { 'a.yml': 'services: {}' })],
    ['nested folders', /64 deep/, () => compose(MOUNT, { [`${'d/'.repeat(70)}a`]: '' })],
    ['shipped files', /50000 files/, () => compose(MOUNT, {}, { prepare: manyFiles })],
    ['symlinks in a path', /40/, () => compose(MOUNT, {}, { prepare: (cwd) => symlinkSync('d', join(cwd, 'd')) })],
    ['the size of VERSION', /4\.0 kB/, () => capped({ VERSION: '1'.repeat(1e6) })],
    ['an endless key', /8\.0 MB/, () => capped({}, [...SHIP, '--key', '/dev/zero'])],
    ['the size of deltaship.yaml', /100\.0 kB/, () => config(lines(1e5, (i) => `${i}:`))],
    ['nesting in deltaship.yaml', /too deep/, () => config(`lts: ${'['.repeat(4e4)}${']'.repeat(4e4)}`)],
    ['aliases in deltaship.yaml', /aliases/, () => config(laughs((list) => list))],
    ['merge keys in deltaship.yaml', /aliases/, () => config(laughs((list) => `{<<: ${list}}`))],
    ["an image's manifest", /8\.0 MB/, () => archive({ 'manifest.json': ' '.repeat(9e6) })],
    [
      "an image's configuration",
      /16\.0 MB/,
      () => archive({ 'manifest.json': json([{ Config: 'c' }]), c: ' '.repeat(17e6) }),
    ],
    ['layers', /1000 layers/, () => archive(archiveFiles([{ image: imageOf(Array(1001).fill(image.layers[0])) }]))],
    ['index entries', /2000 index entries/, () => indexes(5, 100)],
    ['nested indexes', /8 nested indexes/, () => indexes(9, 1)],
    ['entries of an image archive', /100000 entries/, async () => capped({ 'image.tar': await emptyEntries('a') })],
    [
      'an image archive that swells',
      /50\.0 MB/,
      () =>
        capped({ 'image.tar': Buffer.concat([gzipSync(imageTar), zeros(5000)]) }, SHIP, {
          env: { DELTASHIP_MAX_UNPACKED_BYTES: '50000000' },
        }),
    ],
    ['a zstd window of 1 GiB', /128 MiB/, () => capped({ 'image.tar': Buffer.from('28b52ffd00a009000061', 'hex') })],
    ['an xz dictionary of 2 GiB', /64 MiB/, () => inspect({ data: xzWithHugeDictionary() })],
    ["an artifact's manifest", /1\.0 MB/, () => inspect({ manifest: ' '.repeat(2e6) })],
    [
      'a header that swells',
      /67\.1 MB/,
      async () =>
        inspect({
          header: Buffer.concat([
            gzipSync(withFirstHeader(await tarBytes({ 'scripts/a': '' }), { size: 5e9 })),
            zeros(5000),
          ]),
        }),
    ],
    ['entries of a header', /100000 entries/, async () => inspect({ header: await emptyEntries('scripts/a') })],
    ['the size of meta-data', /8\.0 MB/, () => metaData(`{"a":[${'[],'.repeat(1e7)}0]}`)],
    ['nested meta-data', /64 deep/, () => metaData(`{"a":${'['.repeat(1e6)}${']'.repeat(1e6)}}`)],
    ['data that is all padding', /padding/, () => inspect({ data: zeros(5000) })],
    [
      'data that swells',
      /100\.0 GB/,
      async () =>
        inspect({
          data: Buffer.concat([gzipSync(withFirstHeader(await tarBytes({ file: '' }), { size: 1e12 })), zeros(5000)]),
        }),
    ],
  ])('refuses %s', async ([, message, run]) => {
    expect((await run()).error).toMatchObject({ code: 'LIMIT_EXCEEDED', message: expect.stringMatching(message) });
  });
});

test('no entry of an image archive or an artifact is written outside, or at all', async () => {
  const root = scratchFolder({ 'outside/kept': 'kept' });
  const outside = join(root, 'outside');
  const entries = {
    '../planted': 'x',
    [`${'../'.repeat(20)}${outside}/planted`]: 'x',
    [`${outside}/kept`]: 'x',
    link: { linkTarget: outside },
    'link/planted': 'x',
  };
  const options = { root, env: { TMPDIR: root } };
  const hostile = imageOf([await tarBytes(entries)]);
  const files = { 'image.tar': gzipSync(await tarBytes({ ...entries, ...archiveFiles([{ image: hostile }]) })) };
  const [{ path }] = (await capped(files, [...SHIP, '--release'], options)).artifacts;
  const { metaData } = await capped({}, ['inspect', path], options);
  const documents = { 'headers/0000/meta-data': JSON.stringify(metaData) };

  // With no cache, the layers of the base have to be read from it.
  const fromBase = [...SHIP, '--release', '--no-cache', '--base', 'a.mender'];
  const images = gzipSync(
    await tarBytes({ ...entries, 'a.tar': await tarBytes({ ...entries, ...archiveFiles([{ image: hostile }]) }) }),
  );
  const base = await artifactBytes({ documents, files: { 'images.tar.gz': images } });
  expect((await capped({ 'a.mender': base, VERSION: '1.1.0' }, fromBase, options)).error).toBeUndefined();

  for (const name of ['../planted', `${outside}/kept`, 'link']) {
    const bytes = await artifactBytes({ files: { [name]: entries[name] } });
    const { error } = await capped({ 'a.mender': bytes }, ['inspect', 'a.mender'], options);
    expect(error).toMatchObject({ code: 'ARTIFACT_INVALID', message: expect.stringContaining('not a plain file') });
  }
  expect(readdirSync(root, { recursive: true }).filter((name) => /(planted|link)$/.test(name))).toEqual([]);
  expect(readFileSync(join(outside, 'kept'), 'utf8')).toBe('kept');
});
