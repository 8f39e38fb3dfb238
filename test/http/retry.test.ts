import { describe, expect, test } from 'vitest';
import { HttpClient } from '../../src/http/client.ts';
import { isTransientFailure } from '../../src/http/failures.ts';
import { MAX_ATTEMPTS, MAX_PAUSE_MS, retry } from '../../src/http/retry.ts';
import { testContext } from '../support/context.ts';
import { dropConnection, startServer } from './server.ts';

async function readBody(request, context) {
  const response = await new HttpClient(context).send(request);
  return String(await response.bytes(1000));
}

function dropBody(response) {
  response.writeHead(200, { 'content-length': 10 }).write('half');
  dropConnection(response);
}

describe('attempts', () => {
  test('a call succeeds on its last attempt, and each pause is logged', async () => {
    const { url } = await startServer((_, response, number) =>
      number < MAX_ATTEMPTS ? dropConnection(response) : response.end('done'),
    );
    const context = testContext();
    expect(await readBody({ url }, context)).toBe('done');
    expect(context.lines.filter((line) => line.includes('Trying again'))).toHaveLength(MAX_ATTEMPTS - 1);
  });

  test.each([
    ['a busy server is asked until the attempts run out', 503, {}, MAX_ATTEMPTS],
    ['a refusal is final', 404, {}, 1],
    ['too long a pause is not waited for', 429, { 'retry-after': MAX_PAUSE_MS / 1000 + 1 }, 1],
  ])('%s', async (_, status, headers, attempts) => {
    const { url, requests } = await startServer((_, response) => response.writeHead(status, headers).end());
    const response = await new HttpClient(testContext()).send({ url });
    await response.discard();
    expect([response.status, requests.length]).toEqual([status, attempts]);
  });

  test('the pause that the server asks for replaces the backoff', async () => {
    const { url } = await startServer((_, response, number) =>
      number === 1 ? response.writeHead(429, { 'retry-after': 0 }).end() : response.end('done'),
    );
    const context = testContext({ DELTASHIP_RETRY_MS: '5000' });
    expect(await readBody({ url }, context)).toBe('done');
    expect(context.lines).toContain(`${url} answered 429. Trying again in 0 s.`);
  });

  test('stopping the job ends a pause', async () => {
    const { url, requests } = await startServer((_, response) => response.writeHead(503, { 'retry-after': 60 }).end());
    const stop = new AbortController();
    const context = { ...testContext(), signal: stop.signal };
    context.log.info = () => setImmediate(() => stop.abort());
    await expect(readBody({ url }, context)).rejects.toMatchObject({ name: 'AbortError' });
    expect(requests).toHaveLength(1);
  });
});

describe('nested retries', () => {
  test.each([
    ['before the reply, which the client retries', dropConnection],
    ['within the body, which only the caller can retry', dropBody],
  ])('do not multiply the attempts if the connection drops %s', async (_, drop) => {
    const { url, requests } = await startServer((_, response) => drop(response));
    const context = testContext();
    const nested = retry(() => retry(() => readBody({ url }, context), context), context);
    await expect(nested).rejects.toMatchObject({ code: 'NETWORK' });
    expect(requests).toHaveLength(MAX_ATTEMPTS);
  });

  test('leave to the outer one a failure that the inner one does not retry', async () => {
    const { url } = await startServer((_, response, number) =>
      number < 3 ? dropBody(response) : response.end('done'),
    );
    const context = testContext();
    const inner = () => retry(() => readBody({ url }, context), context, { isTransient: () => false });
    expect(await retry(inner, context)).toBe('done');
  });
});

describe('recovery', () => {
  /** Posts to a server that drops every reply but that to POST number `answered`, and stores POST number `stored`. */
  async function post({ stored, answered }, rules = {}) {
    let posts = 0;
    const { url, requests } = await startServer(({ method }, response) => {
      if (method === 'GET') response.end(posts >= stored ? 'found' : '');
      else if (++posts === answered) response.end('created');
      else dropConnection(response);
    });
    const context = testContext();
    const recovery = {
      isInDoubt: isTransientFailure,
      lookUp: async () => (await readBody({ url }, context)) || undefined,
    };
    const send = () => readBody({ method: 'POST', url, once: true }, context);
    const outcome = await retry(send, context, { recovery, ...rules }).catch(({ code }) => code);
    return { outcome, methods: requests.map(({ method }) => method) };
  }
  const everyAttempt = Array(MAX_ATTEMPTS).fill(['POST', 'GET']).flat();

  test('a call that took effect is not sent again', async () => {
    expect(await post({ stored: 1 })).toEqual({ outcome: 'found', methods: ['POST', 'GET'] });
  });

  test('a call is sent again only after a look-up that finds nothing', async () => {
    expect(await post({ answered: 2 })).toEqual({ outcome: 'created', methods: ['POST', 'GET', 'POST'] });
  });

  test('the last attempt is looked up too', async () => {
    expect(await post({ stored: MAX_ATTEMPTS })).toEqual({ outcome: 'found', methods: everyAttempt });
  });

  test('a call that never takes effect fails with its own error', async () => {
    expect(await post({})).toEqual({ outcome: 'NETWORK', methods: everyAttempt });
  });

  test('a final failure that is in doubt is looked up, but not sent again', async () => {
    expect(await post({}, { isTransient: () => false })).toEqual({ outcome: 'NETWORK', methods: ['POST', 'GET'] });
  });

  test('a failure that is not in doubt is not looked up', async () => {
    const recovery = { isInDoubt: () => false, lookUp: () => expect.unreachable() };
    expect(await post({ answered: 2 }, { recovery })).toEqual({ outcome: 'created', methods: ['POST', 'POST'] });
  });
});
