import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { memoryContent } from '../../src/io/content.ts';
import { writeChunks } from '../../src/io/files.ts';
import { sha256 } from '../../src/io/hash.ts';
import { createTar, tarPadding } from '../../src/io/tar-writer.ts';
import { writeFiles } from './scratch.ts';

export const OCI_INDEX = 'application/vnd.oci.image.index.v1+json';
export const OCI_MANIFEST = 'application/vnd.oci.image.manifest.v1+json';

export const digestOfBytes = (bytes) => `sha256:${sha256(bytes)}`;
export const json = (value) => Buffer.from(JSON.stringify(value));
export const blobName = (digest) => `blobs/${digest.replace(':', '/')}`;

function tarHeader(name, type, size) {
  if (Buffer.byteLength(name) > 100) throw new Error(`The name ${name} is too long for a test layer.`);
  const header = Buffer.alloc(512);
  header.write(name);
  header.write(`0000755\x000000000\x000000000\x00${size.toString(8).padStart(11, '0')}\x0000000000000\x00`, 100);
  header.write(`        ${type}`, 148);
  header.write('ustar\x0000', 257);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  header.write(`${checksum.toString(8).padStart(6, '0')}\x00`, 148);
  return header;
}

/** A layer's tar. Every file is executable, and the folders above it are listed too. */
export function layerOf(files) {
  const blocks = [];
  const folders = new Set();
  for (const [name, content] of Object.entries(files)) {
    for (const slash of name.matchAll(/\//g)) {
      const folder = name.slice(0, slash.index + 1);
      if (!folders.has(folder)) blocks.push(tarHeader(folder, '5', 0));
      folders.add(folder);
    }
    const bytes = Buffer.from(content);
    blocks.push(tarHeader(name, '0', bytes.length), bytes, Buffer.alloc(tarPadding(bytes.length)));
  }
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

function platformOf(text) {
  const [os, architecture, variant] = text.split('/');
  return { os, architecture, variant };
}

/** `config` is the part that a container runs with, such as `{ Cmd: ['/bin/busybox', 'true'] }`. */
export function imageOf(layers, { platform = 'linux/amd64', config = {}, created } = {}) {
  const diffIds = layers.map(digestOfBytes);
  const bytes = json({ ...platformOf(platform), created, config, rootfs: { type: 'layers', diff_ids: diffIds } });
  return { layers, config: bytes, configDigest: digestOfBytes(bytes), diffIds };
}

/** Puts bytes into `blobs`, a map by digest, and gives their descriptor. */
export function addBlob(blobs, mediaType, bytes) {
  const digest = digestOfBytes(bytes);
  blobs.set(digest, bytes);
  return { mediaType, digest, size: bytes.length };
}

/** Puts an image into `blobs`, and gives its entry for an index. */
export function addImage(blobs, image, compress = gzipSync) {
  const layerType = `application/vnd.oci.image.layer.v1.tar${compress ? '+gzip' : ''}`;
  const config = addBlob(blobs, 'application/vnd.oci.image.config.v1+json', image.config);
  const layers = image.layers.map((layer) => addBlob(blobs, layerType, compress ? compress(layer) : layer));
  const { os, architecture, variant } = JSON.parse(image.config);
  const manifest = json({ schemaVersion: 2, mediaType: OCI_MANIFEST, config, layers });
  return { ...addBlob(blobs, OCI_MANIFEST, manifest), platform: { os, architecture, variant } };
}

export function addIndex(blobs, manifests) {
  return addBlob(blobs, OCI_INDEX, json({ schemaVersion: 2, mediaType: OCI_INDEX, manifests }));
}

/** The files of an OCI layout, by name. */
export function ociFiles(blobs, manifests) {
  return {
    ...Object.fromEntries([...blobs].map(([digest, bytes]) => [blobName(digest), bytes])),
    'index.json': json({ schemaVersion: 2, mediaType: OCI_INDEX, manifests }),
    'oci-layout': json({ imageLayoutVersion: '1.0.0' }),
  };
}

function legacyFiles(images) {
  const files = {};
  const firstNames = new Map();
  const manifest = images.map(({ image, tag }) => {
    const Layers = image.layers.map((layer, position) => {
      const name = `${sha256(`${image.configDigest} ${position}`)}/layer.tar`;
      const first = firstNames.get(sha256(layer)) ?? name;
      firstNames.set(sha256(layer), first);
      files[name] = first === name ? layer : { linkTarget: `../${first}` };
      return name;
    });
    const Config = `${sha256(image.config)}.json`;
    files[Config] = image.config;
    return { Config, RepoTags: tag ? [tag] : null, Layers };
  });
  return { ...files, 'manifest.json': json(manifest) };
}

/** The files of an archive that holds `images`, each `{ image, tag }`. */
export function archiveFiles(images, layout = 'docker25') {
  if (layout === 'legacy') return legacyFiles(images);
  if (!['docker25', 'containerd', 'oci', 'oci-folder'].includes(layout)) throw new Error(`No layout "${layout}".`);
  const blobs = new Map();
  const dockerManifest = [];
  const entries = images.map(({ image, tag }) => {
    const { platform, ...entry } = addImage(blobs, image, layout === 'docker25' ? null : gzipSync);
    const Layers = JSON.parse(blobs.get(entry.digest)).layers.map(({ digest }) => blobName(digest));
    dockerManifest.push({ Config: blobName(image.configDigest), RepoTags: tag ? [tag] : null, Layers });
    // The containerd store keeps a pulled index whole, but only one platform's content.
    const absent = { ...entry, digest: digestOfBytes('absent'), platform: platformOf('linux/s390x') };
    const top = layout === 'containerd' ? addIndex(blobs, [absent, { ...entry, platform }]) : entry;
    const key = layout.startsWith('oci') ? 'org.opencontainers.image.ref.name' : 'io.containerd.image.name';
    return tag ? { ...top, annotations: { [key]: tag } } : top;
  });
  const files = ociFiles(blobs, entries);
  return layout.startsWith('oci') ? files : { ...files, 'manifest.json': json(dockerManifest) };
}

/** Writes a tar of `files`, whose values are bytes or `{ linkTarget }`. */
export async function writeTar(path, files) {
  const entries = Object.entries(files).map(([name, value]) =>
    value.linkTarget ? { name, ...value } : { name, content: memoryContent(value) },
  );
  mkdirSync(dirname(path), { recursive: true });
  await writeChunks(path, createTar(entries).read());
  return path;
}

/** Layouts: `docker25` (the default), `legacy` (before Docker 25), `containerd`, `oci` and `oci-folder`. Gives `path`. */
export async function writeImageArchive(path, image, { tag, layout } = {}) {
  const files = archiveFiles([{ image, tag }], layout);
  return layout === 'oci-folder' ? writeFiles(path, files) : writeTar(path, files);
}
