import { gzipSync } from 'node:zlib';
import { collect, memoryContent } from '../../src/io/content.ts';
import { sha256 } from '../../src/io/hash.ts';
import { createTar } from '../../src/io/tar-writer.ts';
import { resealed } from './mutations.ts';

export const bytesOf = (chunks) => collect(chunks, Infinity, 'The sample');
export const chunksOf = (bytes) => memoryContent(bytes).read();

/** The values of `files` are text, bytes, `{ linkTarget }` or `{ folder: true }`. */
export function tarBytes(files) {
  const entries = Object.entries(files).map(([name, value]) =>
    value.linkTarget || value.folder ? { name, ...value } : { name, content: memoryContent(value) },
  );
  return bytesOf(createTar(entries).read());
}

/** A tar whose first header has another type or size. */
export function withFirstHeader(tar, { type, size }) {
  const bytes = Buffer.from(tar);
  if (type) bytes.write(type, 156);
  if (size) bytes.fill(0, 124, 136).fill(0x80, 124, 125).writeBigUInt64BE(BigInt(size), 128);
  return resealed(bytes);
}

export const HEADER_INFO = {
  payloads: [{ type: 'app' }],
  artifact_provides: { artifact_name: 'shop-1.0.0' },
  artifact_depends: { device_type: ['one'] },
};

/** An artifact whose checksums are right, whatever its parts hold. `header` and `data` replace whole archives. */
export async function artifactBytes({ documents, header, files = { file: 'content' }, data, manifest } = {}) {
  const version = JSON.stringify({ format: 'mender', version: 3 });
  const standard = { 'header-info': JSON.stringify(HEADER_INFO), 'headers/0000/type-info': '{}' };
  const headerArchive = header ?? gzipSync(await tarBytes({ ...standard, ...documents }));
  const lines = [
    ...Object.entries(files).map(([name, value]) => `${sha256(value.linkTarget ? '' : value)}  data/0000/${name}\n`),
    `${sha256(headerArchive)}  header.tar.gz\n`,
    `${sha256(version)}  version\n`,
  ];
  return tarBytes({
    version,
    manifest: manifest ?? lines.join(''),
    'header.tar.gz': headerArchive,
    'data/0000.tar.gz': data ?? gzipSync(await tarBytes(files)),
  });
}

/** `xz` of "deltaship " 100 times, with a dictionary of 8 MiB. Node cannot write this format. */
export const XZ = Buffer.from(
  'fd377a585a000004e6d6b4460200210116000000742fe5a3e003e700165d00321949dc2e11793ef052f961ebbd12ccdf1140a7ac00000000c74700728aeb1f2c000132e807000000dcc6940fb1c467fb020000000004595a',
  'hex',
);
export const XZ_TEXT = 'deltaship '.repeat(100);
