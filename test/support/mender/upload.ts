// Reads an upload as the server does, with no code of src/artifact.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { extract } from 'tar-stream';
import { decompress } from '../../../src/io/decompress.ts';
import { Refusal } from './reply.ts';

const WINDOW = 1 << 16;
const SUFFIXES = { '1f8b': '.gz', fd37: '.xz', '28b5': '.zst' };

/** The fields of a multipart body that was saved to `path`, up to the file, and a way to read that. */
export async function readForm(path, length, contentType) {
  const delimiter = `\r\n--${/boundary="?([^";]+)/.exec(contentType)?.[1]}`;
  const window = async (start) =>
    (await buffer(createReadStream(path, { start, end: start + WINDOW }))).toString('latin1');
  const fields = {};
  let position = -2;
  for (const part of `\r\n${await window(0)}`.split(delimiter).slice(1)) {
    const headerLength = part.indexOf('\r\n\r\n') + 4;
    const name = /[; ]name="([^"]*)"/.exec(part.slice(0, headerLength))?.[1];
    const start = position + delimiter.length + headerLength;
    if (name === 'artifact') {
      const tail = Math.max(start, length - WINDOW);
      const size = tail + (await window(tail)).indexOf(delimiter) - start;
      if (size <= 0) break;
      const read = (from = 0, to = size - 1) => createReadStream(path, { start: start + from, end: start + to });
      return { fields: { ...fields, artifact: '' }, file: { size, read } };
    }
    const value = Buffer.from(part.slice(headerLength), 'latin1').toString();
    fields[name] = name === 'size' ? Number(value) : value;
    position += delimiter.length + part.length;
  }
  throw new Refusal(400, 'request does not contain artifact');
}

export async function readArtifact(chunks) {
  try {
    return await parse(chunks);
  } catch (error) {
    throw new Refusal(400, `reading artifact error: ${error.message}`);
  }
}

async function parse(chunks) {
  const order = [];
  const stored = new Map();
  const header = new Map();
  const files = [];
  for await (const entry of entriesOf(chunks)) {
    const { name } = entry.header;
    order.push(name);
    if (!name.startsWith('data/')) stored.set(name, await buffer(entry));
    else {
      for await (const file of entriesOf(decompress(entry, name))) {
        const hash = createHash('sha256');
        for await (const chunk of file) hash.update(chunk);
        files.push({ name: file.header.name, checksum: hash.digest('hex'), size: file.header.size });
      }
    }
  }
  const layout = /^version manifest (?:manifest\.sig )?(header\.tar(\.\w+)?) data\/0000\.tar(\.gz|\.xz|\.zst)?$/;
  const [, headerName, suffix] = layout.exec(order.join(' ')) ?? fail(`unexpected entries ${order}`);
  if (JSON.parse(stored.get('version')).version !== 3) fail('unsupported version');
  const headerBytes = stored.get(headerName);
  if (SUFFIXES[headerBytes.toString('hex', 0, 2)] !== suffix) fail(`${headerName} is not what its suffix says`);
  for await (const entry of entriesOf(decompress(Readable.from([headerBytes]), headerName))) {
    header.set(entry.header.name, (await buffer(entry)).toString());
  }

  const sums = [
    ...files.map(({ name, checksum }) => `${checksum}  data/0000/${name}\n`),
    ...['version', headerName].map(
      (name) => `${createHash('sha256').update(stored.get(name)).digest('hex')}  ${name}\n`,
    ),
  ];
  const manifest = String(stored.get('manifest')).split(/(?<=\n)/);
  if (sums.sort().join('') !== manifest.sort().join('')) fail('invalid checksum in the manifest');
  if (files.some(({ name }) => !/^[\w.,-]+$/.test(name))) fail('a file name has forbidden characters');

  const info = JSON.parse(header.get('header-info'));
  const typeInfo = JSON.parse(header.get('headers/0000/type-info'));
  const metaData = header.get('headers/0000/meta-data');
  const provides = merge(info.artifact_provides, typeInfo.artifact_provides);
  const { device_type: deviceTypes, ...depends } = merge(info.artifact_depends, typeInfo.artifact_depends);
  if (info.payloads.length !== 1 || info.payloads[0].type !== typeInfo.type) fail('the payload types disagree');
  if (!provides.artifact_name || Buffer.byteLength(provides.artifact_name) > 256) fail('invalid artifact name');
  if (!(deviceTypes?.length >= 1 && deviceTypes.length <= 200)) fail('invalid device types');
  return {
    name: provides.artifact_name,
    type: typeInfo.type,
    deviceTypes,
    provides,
    depends,
    clears: typeInfo.clears_artifact_provides,
    files,
    metaData: metaData ? JSON.parse(metaData) : undefined,
    signed: stored.has('manifest.sig'),
  };
}

function entriesOf(chunks) {
  const parser = extract();
  Readable.from(chunks)
    .on('error', (error) => parser.destroy(error))
    .pipe(parser);
  return parser;
}

function merge(outer = {}, inner = {}) {
  for (const key of Object.keys(inner)) if (key in outer) fail(`conflicting key ${key}`);
  return { ...outer, ...inner };
}

function fail(message) {
  throw new Error(message);
}
