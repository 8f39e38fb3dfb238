import { describe, expect, test, vi } from 'vitest';
import { HttpClient } from '../../src/http/client.ts';
import { download } from '../../src/http/download.ts';
import { MAX_ATTEMPTS } from '../../src/http/retry.ts';
import { testContext } from '../support/context.ts';
import { seededBytes } from '../support/random.ts';
import { bytesOf } from '../support/samples.ts';
import { dropConnection, startServer } from './server.ts';

const STEP = 100;
const STEPS = 4 * MAX_ATTEMPTS;
const FILE = seededBytes('download', STEP * STEPS);

/** Starts a server, and a download from it. `ranges` lists the Range header of each request so far. */
async function startDownload(answer, known = { size: FILE.length }) {
  const { url, requests } = await startServer(answer);
  const context = testContext();
  const http = new HttpClient(context);
  const file = {
    label: 'the file',
    ...known,
    request: (headers) => http.send({ url, headers }),
    statusError: async ({ status, discard }) => discard().then(() => new Error(`The server answered ${status}.`)),
    protocolError: (problem) => new Error(`The server ${problem}.`),
  };
  return { chunks: download(file, context), requests, ranges: () => requests.map(({ headers }) => headers.range) };
}

function askedOffset({ headers }) {
  return Number(/\d+/.exec(headers.range ?? '0')[0]);
}

/** Promises the file from `start` on, and drops the connection if that is more than `limit` bytes. */
function sendFrom(response, start, limit = Infinity) {
  const rest = FILE.subarray(start);
  const range = start > 0 && { 'content-range': `bytes ${start}-${FILE.length - 1}/${FILE.length}` };
  response.writeHead(range ? 206 : 200, { 'content-length': rest.length, ...range });
  if (rest.length <= limit) return response.end(rest);
  response.flushHeaders();
  response.write(rest.subarray(0, limit), () => dropConnection(response));
}

/** Drops the first reply after `STEP` bytes, and leaves the later ones to `answer`. */
function afterOneDrop(answer) {
  return (request, response, number) =>
    number === 1 ? sendFrom(response, 0, STEP) : answer(request, response, number);
}

async function expectFile(chunks) {
  expect((await bytesOf(chunks)).equals(FILE)).toBe(true);
}

describe.each([
  ['known', { size: FILE.length }],
  ['unknown', {}],
])('a download of %s size', (_, known) => {
  test('resumes after many drops that each make progress', async () => {
    const answer = (request, response) => sendFrom(response, askedOffset(request), STEP);
    const { chunks, ranges } = await startDownload(answer, known);
    await expectFile(chunks);
    expect(ranges()).toEqual(Array.from({ length: STEPS }, (_, step) => (step ? `bytes=${step * STEP}-` : undefined)));
  });

  test.each([
    ['sends no reply', (_, response) => dropConnection(response)],
    ['sends only headers', (request, response) => sendFrom(response, askedOffset(request), 0)],
    ['sends only bytes that it sent before', (_, response) => sendFrom(response, 0, STEP)],
  ])('gives up on a server that %s', async (_, answer) => {
    const { chunks, requests } = await startDownload(afterOneDrop(answer), known);
    await expect(bytesOf(chunks)).rejects.toMatchObject({ code: 'NETWORK' });
    // The first drop counts as an attempt, unless the attempts that run out are the client's own.
    expect([MAX_ATTEMPTS, MAX_ATTEMPTS + 1]).toContain(requests.length);
  });

  test('skips what it has if the server ignores Range', async () => {
    const { chunks, requests } = await startDownload(
      (_, response, number) => sendFrom(response, 0, number * STEP),
      known,
    );
    await expectFile(chunks);
    expect(requests).toHaveLength(STEPS);
  });

  test('skips what it has if a range starts early', async () => {
    const answer = afterOneDrop((_, response) => sendFrom(response, STEP / 2));
    await expectFile((await startDownload(answer, known)).chunks);
  });

  test.each([400, 416, 501])('asks for no more ranges once one is refused with %i', async (status) => {
    const answer = afterOneDrop(({ headers }, response, number) =>
      headers.range ? response.writeHead(status).end() : sendFrom(response, 0, number === 3 ? 2 * STEP : Infinity),
    );
    const { chunks, ranges } = await startDownload(answer, known);
    await expectFile(chunks);
    expect(ranges()).toEqual([undefined, `bytes=${STEP}-`, undefined, undefined]);
  });

  test.each([
    ['starts too late', (_, response) => sendFrom(response, STEP + 1)],
    ['does not say where it starts', (_, response) => response.writeHead(206).end(FILE.subarray(STEP))],
  ])('refuses a range that %s', async (_, answer) => {
    const { chunks, requests } = await startDownload(afterOneDrop(answer), known);
    await expect(bytesOf(chunks)).rejects.toThrow('The server sent a part of the file that was not asked for.');
    expect(requests).toHaveLength(2);
  });

  test('asks for the rest if a range ends before the file does', async () => {
    const answer = afterOneDrop((request, response) => {
      const start = askedOffset(request);
      response.writeHead(206, { 'content-range': `bytes ${start}-${start + STEP - 1}/${FILE.length}` });
      response.end(FILE.subarray(start, start + STEP));
    });
    await expectFile((await startDownload(answer, known)).chunks);
  });

  test('closes the connection when the reader stops early', async () => {
    const { chunks, requests } = await startDownload((_, response) => response.write(FILE.subarray(0, STEP)), known);
    for await (const _ of chunks) break;
    await vi.waitFor(() => expect(requests[0].socket.destroyed).toBe(true), 10_000);
    expect(requests).toHaveLength(1);
  });
});

test('a download that never gets a byte has exactly MAX_ATTEMPTS', async () => {
  const { chunks, requests } = await startDownload((_, response) => sendFrom(response, 0, 0));
  await expect(bytesOf(chunks)).rejects.toMatchObject({ code: 'NETWORK' });
  expect(requests).toHaveLength(MAX_ATTEMPTS);
});

test('too many bytes are refused before the reader sees them, and the connection is closed', async () => {
  const { chunks, requests } = await startDownload((_, response) => response.write(FILE), { size: STEP });
  let received = 0;
  async function read() {
    for await (const { length } of chunks) received += length;
  }
  await expect(read()).rejects.toThrow(`The server sent more than the ${STEP} bytes of the file.`);
  expect(received).toBeLessThanOrEqual(STEP);
  await vi.waitFor(() => expect(requests[0].socket.destroyed).toBe(true), 10_000);
  expect(requests).toHaveLength(1);
});

test('a reply that ends early with no error is resumed', async () => {
  const { chunks, ranges } = await startDownload((request, response, number) =>
    number === 1 ? response.end(FILE.subarray(0, STEP)) : sendFrom(response, askedOffset(request)),
  );
  await expectFile(chunks);
  expect(ranges()).toEqual([undefined, `bytes=${STEP}-`]);
});

test('a drop after the last byte is no failure', async () => {
  const { chunks, requests } = await startDownload((_, response) =>
    response.write(FILE, () => dropConnection(response)),
  );
  await expectFile(chunks);
  expect(requests).toHaveLength(1);
});

test.each([
  [404, 1],
  [416, 1],
  [503, MAX_ATTEMPTS],
])("status %i gives the caller's error after %i requests", async (status, attempts) => {
  const { chunks, requests } = await startDownload((_, response) => response.writeHead(status).end());
  await expect(bytesOf(chunks)).rejects.toThrow(`The server answered ${status}.`);
  expect(requests).toHaveLength(attempts);
});

test('an empty file is not asked for', async () => {
  const { chunks, requests } = await startDownload((_, response) => response.end(), { size: 0 });
  expect(await bytesOf(chunks)).toHaveLength(0);
  expect(requests).toEqual([]);
});
