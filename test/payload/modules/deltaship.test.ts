import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { inspect } from '../../../src/index.ts';
import { sha256 } from '../../../src/io/hash.ts';
import { scratchFolder, writeFiles } from '../../support/scratch.ts';
import { buildArtifact, layerWith, readPayload } from '../fixtures.ts';

const SIZES = { os: 900_000, a: 200_000, b: 100_000, db: 50_000 };
const [os, a, b, db] = Object.entries(SIZES).map(([name, size]) => layerWith({ [name]: size }));
const both = layerWith({ a: SIZES.a, b: SIZES.b });
const readUpdate = async ({ path }) => JSON.parse((await inspect(path)).metaData.update);
const codecs = ({ layers }) => layers.map(({ codec }) => codec);

describe('the update', () => {
  let full, joined, reordered;
  beforeAll(async () => {
    const base = await buildArtifact('deltaship', '1.0.0', { db: [db], web: [os, a, b] });
    const buildDelta = (web) => buildArtifact('deltaship', '1.1.0', { db: [db], web }, { bases: [base] });
    full = await readUpdate(base);
    joined = await readUpdate(await buildDelta([os, both]));
    reordered = await readUpdate(await buildDelta([a, os, b]));
  });

  test('has the device load again the layers that moved', () => {
    expect(codecs(reordered)).toEqual(['kept', 'copy', 'copy', 'copy']);
  });

  test('lists every image that it relies on, whether for a kept layer or for a source', () => {
    expect(codecs(joined)).toEqual(['kept', 'kept', 'vcdiff']);
    expect(joined.baseImages.map(({ layers }) => layers)).toEqual([[db].map(sha256), [os, a, b].map(sha256)]);
  });

  describe('asks for free space', () => {
    /** The KiB for this many bytes and 4 MiB to spare. Small files and tar headers may add a little. */
    const roomFor = (bytes) => {
      const least = bytes / 1024 + 4096;
      return expect.toSatisfy((kibibytes) => kibibytes >= least && kibibytes < least + 30, `about ${least} KiB`);
    };

    test('to download whole layers, and for Docker to hold them both packed and unpacked', () => {
      const bytes = os.length + a.length + b.length + db.length;
      expect(full.space).toMatchObject({ download: roomFor(bytes), work: roomFor(0), engine: roomFor(2.25 * bytes) });
    });

    test("for a patch's sources apart and joined, for its layer, and for Docker to save the old image", () => {
      expect(joined.space).toMatchObject({
        download: roomFor(0),
        work: roomFor(2 * (a.length + b.length) + both.length),
        engine: roomFor(os.length + a.length + b.length),
      });
    });

    test('to take out and load the layers that moved', () => {
      const bytes = os.length + a.length + b.length;
      expect(reordered.space).toMatchObject({
        download: roomFor(0),
        work: roomFor(bytes),
        engine: roomFor(2.25 * bytes),
      });
    });
  });
});

test("a file's fingerprint changes with its content or its mode, and not with the release", async () => {
  const folder = scratchFolder();
  async function readFingerprint(version, text, mode) {
    chmodSync(join(writeFiles(folder, { 'start.sh': text }), 'start.sh'), mode);
    const settings = { volumes: ['./start.sh:/start.sh:ro'] };
    const artifact = await buildArtifact('deltaship', version, { db: [db] }, { folder, settings });
    return readPayload(artifact, 'tar -xO project.list').match(/^(\w+) start\.sh$/m)[1];
  }
  const first = await readFingerprint('1.0.0', 'one', 0o644);
  expect(await readFingerprint('1.1.0', 'one', 0o644)).toBe(first);
  expect(await readFingerprint('1.2.0', 'two', 0o644)).not.toBe(first);
  expect(await readFingerprint('1.3.0', 'one', 0o755)).not.toBe(first);
});

test('an artifact has format 1 unless it asks for what only later modules do', async () => {
  const read = async (options) => readUpdate(await buildArtifact('deltaship', '1.0.0', { db: [db] }, options));
  expect(Object.keys(await read({ healthTimeout: 9 }))).not.toContain('settleTime');
  expect(await read({ healthTimeout: 9 })).toMatchObject({ format: 1, healthTimeout: 9 });
  expect(await read({ settleTime: 1.5 })).toMatchObject({ format: 2, settleTime: 2 });
  expect(await read({ lockTimeout: 0 })).toMatchObject({ format: 2, lockTimeout: 0 });
});

test.each([
  ['app', { settleTime: 5 }],
  ['docker-compose', { lockTimeout: 5 }],
  ['deltaship', { settleTime: -1 }],
  ['deltaship', { lockTimeout: Number.NaN }],
  ['deltaship', { healthTimeout: Infinity }],
])('the %s module refuses %o', async (module, options) => {
  await expect(buildArtifact(module, '1.0.0', { db: [db] }, options)).rejects.toMatchObject({ code: 'USAGE' });
});

test.each([
  ['a private file keeps its mode', 0o644, 0o600, '-rw-------'],
  ['so does one that only its group may read', 0o664, 0o660, '-rw-r-----'],
  ["the checkout's umask changes nothing", 0o640, 0o640, '-rw-r--r--'],
  ['nor does a generous one', 0o664, 0o664, '-rw-r--r--'],
])('%s', async (_rule, composeMode, mode, expected) => {
  const files = { 'compose.yaml': '', '.env': 'A=1', 'web.env': 'B=2', key: 'secret' };
  const folder = scratchFolder(files);
  for (const name of Object.keys(files)) chmodSync(join(folder, name), name === 'compose.yaml' ? composeMode : mode);
  const settings = { volumes: ['./key:/key:ro'], env_file: 'web.env' };
  const artifact = await buildArtifact('deltaship', '1.0.0', { db: [db] }, { folder, settings });
  const listing = readPayload(artifact, "tar -xO project.tar | tar -tv .env key web.env | cut -d' ' -f1");
  expect(listing).toBe(`${expected}\n`.repeat(3));
});
