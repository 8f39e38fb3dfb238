import { generateKeyPairSync, sign } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { delimiter, join } from 'node:path';
import { build } from 'rolldown';
import { expect, onTestFinished, test } from 'vitest';
import { sha256 } from '../../src/io/hash.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSigstore } from '../support/sigstore.ts';

const job = { repository: 'acme/shop', workflow: 'acme/shop/.github/workflows/ship.yml@refs/tags/v1' };

// npm puts the development Node first on the path. Without it, the host's own is found.
const HOST_PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

const PROGRAM = `
  import { writeFileSync } from 'node:fs';
  import { silentLogger } from './core/logger.ts';
  import { prepareKeylessSigning } from './sigstore/signer.ts';
  import { BundleVerifier } from './sigstore/verifier.ts';
  const request = JSON.parse(process.argv[2]);
  const context = { log: silentLogger, env: process.env };
  const signer = await prepareKeylessSigning(request, context);
  writeFileSync(request.bundlePath, JSON.stringify(await signer.sign(request.path)));
  console.log(JSON.stringify(await new BundleVerifier(request, context).verifySignature(request.path, request.bundlePath)));
`;

/** The files of a TUF repository with one key for all roles, and these targets. */
function tufRepository(contents) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const sorted = (_, value) =>
    value.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  function metadata(_type, fields) {
    const signed = { _type, spec_version: '1.0.0', version: 1, expires: '2999-01-01T00:00:00Z', ...fields };
    const sig = sign(null, Buffer.from(JSON.stringify(signed, sorted)), privateKey).toString('hex');
    return JSON.stringify({ signed, signatures: [{ keyid: 'key', sig }] });
  }
  const keyval = { public: Buffer.from(publicKey.export({ format: 'jwk' }).x, 'base64url').toString('hex') };
  const role = { keyids: ['key'], threshold: 1 };
  const entries = Object.entries(contents);
  const targets = entries.map(([name, bytes]) => [name, { length: bytes.length, hashes: { sha256: sha256(bytes) } }]);
  return {
    '/root.json': metadata('root', {
      consistent_snapshot: false,
      keys: { key: { keytype: 'ed25519', scheme: 'ed25519', keyval } },
      roles: { root: role, snapshot: role, targets: role, timestamp: role },
    }),
    '/timestamp.json': metadata('timestamp', { meta: { 'snapshot.json': { version: 1 } } }),
    '/snapshot.json': metadata('snapshot', { meta: { 'targets.json': { version: 1 } } }),
    '/targets.json': metadata('targets', { targets: Object.fromEntries(targets) }),
    ...Object.fromEntries(entries.map(([name, bytes]) => [`/targets/${name}`, bytes])),
  };
}

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

/** Notes each URL that it is asked for, through a tunnel or not. */
function proxyServer(seen) {
  function relay(socket, port) {
    const onward = connect(port, '127.0.0.1').on('error', () => socket.destroy());
    socket
      .on('error', () => onward.destroy())
      .pipe(onward)
      .pipe(socket);
  }
  const server = createServer((incoming, reply) => {
    seen.push(incoming.url);
    const { method, headers } = incoming;
    incoming.pipe(
      request(incoming.url, { method, headers }, (answer) =>
        answer.pipe(reply.writeHead(answer.statusCode, answer.headers)),
      ),
    );
  });
  return server.on('connect', ({ url }, socket) => {
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    relay(socket, Number(url.split(':')[1]));
    socket.on('data', (bytes) => seen.push(bytes.toString().split('\r\n')[0]));
  });
}

// The Sigstore packages read proxies from the process's own variables, and declare a newer Node than the CLI needs.
test.each([process.execPath, 'node'])('signs and verifies by what TUF gives, through a proxy on %s', async (node) => {
  const sigstore = await startSigstore();
  onTestFinished(sigstore.stop);
  const files = tufRepository({
    'trusted_root.json': readFileSync(sigstore.trustedRoot),
    'signing_config.v0.2.json': readFileSync(
      sigstore.writeSigningConfig({ rekorTlogUrls: [sigstore.services.rekor2] }),
    ),
  });
  // Loopback is never asked for through a proxy, so these servers get a name that only the proxy knows.
  const rename = (address) => address.replace('127.0.0.1', 'sigstore.test');
  const mirror = await listen(
    createServer(({ url }, reply) => reply.writeHead(files[url] ? 200 : 404).end(files[url])),
  ).then(rename);
  const seen = [];
  const proxy = await listen(proxyServer(seen));
  const cwd = scratchFolder({ file: 'content', [`tuf/${encodeURIComponent(mirror)}/root.json`]: files['/root.json'] });
  const input = join(cwd, 'program.ts');
  writeFileSync(input, PROGRAM.replaceAll("'./", `'${join(import.meta.dirname, '../../src')}/`));
  const output = { dir: cwd, entryFileNames: '[name].mjs', chunkFileNames: '[name].mjs', minify: { mangle: false } };
  await build({ input, platform: 'node', transform: { target: 'node20.19' }, output });
  const paths = { path: 'file', bundlePath: 'file.bundle', tufCache: 'tuf' };
  const options = JSON.stringify({ ...job, ...paths, tufMirror: `http://${mirror}` });
  const env = { ...sigstore.envFor(job), PATH: HOST_PATH, http_proxy: `http://${proxy}`, no_proxy: '' };
  env.ACTIONS_ID_TOKEN_REQUEST_URL = rename(env.ACTIONS_ID_TOKEN_REQUEST_URL);
  expect(JSON.parse(await run(node, ['program.mjs', options], { cwd, env }))).toMatchObject(job);
  for (const part of ['/token', '/fulcio/', '/rekor2/', '/tsa/', '/signing_config', '/trusted_root.json'])
    expect(seen.join()).toContain(part);
});
