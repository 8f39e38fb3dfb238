import { expect, test } from 'vitest';
import { HttpClient } from '../../src/http/client.ts';
import { chooseProxy } from '../../src/http/proxy.ts';
import { testContext } from '../support/context.ts';
import { startServer } from './server.ts';

const PROXY = 'http://127.0.0.1:9';

test.each(['', 'example.com', '.internal, 10.0.0.0/8'])('reaches loopback directly with NO_PROXY=%j', async (list) => {
  const { url } = await startServer((_, response) => response.end());
  const response = await new HttpClient(testContext({ http_proxy: PROXY, no_proxy: list })).send({ url });
  expect(response.status).toBe(200);
});

test.each([
  ['https://localhost:5000', 'example.com', false],
  ['https://127.0.0.2', '', false],
  ['https://[::1]', '', false],
  ['https://example.com', '', true],
  ['https://example.com', '*', false],
  ['https://example.com', 'other.test, *', false],
  ['https://a.example.com', 'EXAMPLE.com', false],
  ['https://a.example.com', '*.example.com', false],
  ['https://notexample.com', '.example.com', true],
  ['https://example.com', 'example.com:443', false],
  ['https://example.com:5000', 'example.com:443', true],
  ['https://10.1.2.3:5000', '10.0.0.0/8', false],
  ['https://11.1.2.3', '10.0.0.0/8,10.0.0.0/99', true],
  ['https://[fd00::1]', 'fd00::/8', false],
  ['https://[fd00::1]', 'fd00::1', false],
])('%s with NO_PROXY=%j uses the proxy: %s', (url, NO_PROXY, isProxied) => {
  expect(chooseProxy(new URL(url), { HTTPS_PROXY: PROXY, NO_PROXY })).toBe(isProxied ? PROXY : undefined);
});

test('takes a proxy with no scheme, and refuses one that is no address without quoting it', () => {
  const url = new URL('https://example.com');
  expect(chooseProxy(url, { HTTPS_PROXY: 'proxy.test:3128' })).toBe('http://proxy.test:3128');
  expect(() => chooseProxy(url, { HTTPS_PROXY: 'me:secret@a b' })).toThrow(
    /^HTTPS_PROXY is not the address of a proxy.$/,
  );
});
