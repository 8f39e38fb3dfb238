import { createHash, createPublicKey, generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { initializeCA, initializeCTLog, initializeTLog, initializeTSA, rekorHandler, tsaHandler } from '@sigstore/mock';
import { createRekorV2, toLoggedEntry } from './rekor.ts';
import { scratchFolder } from './scratch.ts';

export const ACTIONS_ISSUER = 'https://token.actions.githubusercontent.com';
export const GITLAB_ISSUER = 'https://gitlab.com';

const validFor = { start: '2020-01-01T00:00:00Z' };
const newKeys = () => generateKeyPairSync('ec', { namedCurve: 'P-256' });
const json = (statusCode, body) => ({ statusCode, response: JSON.stringify(body), contentType: 'application/json' });
const toBase64 = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength).toString('base64');
const toPem = (der) => `-----BEGIN CERTIFICATE-----\n${toBase64(der)}\n-----END CERTIFICATE-----\n`;
const writeJson = (name, value) => join(scratchFolder({ [name]: JSON.stringify(value) }), name);

/** A token with these claims. The double checks no signature. */
export function identityToken(claims) {
  const payload = { aud: 'sigstore', jti: randomUUID(), exp: Math.floor(Date.now() / 1000) + 300, ...claims };
  return [{ alg: 'RS256' }, payload, 'unsigned']
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
}

/** A token with the claims of GitHub Actions. */
export function actionsToken({ repository, workflow, ref = 'refs/tags/v1', commit = 'c'.repeat(40), ...claims }) {
  return identityToken({
    iss: ACTIONS_ISSUER,
    sub: `repo:${repository}:ref:${ref}`,
    job_workflow_ref: workflow,
    workflow_ref: `${repository}/.github/workflows/release.yml@${ref}`,
    event_name: 'push',
    repository,
    repository_id: '11',
    repository_owner_id: '22',
    run_id: '33',
    run_attempt: '1',
    runner_environment: 'github-hosted',
    ref,
    sha: commit,
    ...claims,
  });
}

/** A token with the claims of a GitLab pipeline that runs for a tag. */
export function gitlabToken({ project, tag, commit = 'c'.repeat(40) }) {
  return identityToken({
    iss: GITLAB_ISSUER,
    sub: `project_path:${project}:ref_type:tag:ref:${tag}`,
    ci_config_ref_uri: `gitlab.com/${project}//.gitlab-ci.yml@refs/tags/${tag}`,
    project_path: project,
    job_id: '44',
    ref: tag,
    sha: commit,
  });
}

/** Gives the subject and the extensions, by number, that Fulcio's configuration derives from a token's claims. */
function mapClaims(claims) {
  if (claims.email) return { subject: claims.email };
  if (claims.project_path) {
    const [subject, project] = [`https://${claims.ci_config_ref_uri}`, `${claims.iss}/${claims.project_path}`];
    const run = `${project}/-/jobs/${claims.job_id}`;
    return { subject, 9: subject, 12: project, 13: claims.sha, 14: `refs/tags/${claims.ref}`, 18: subject, 21: run };
  }
  const server = `https://${/^https:\/\/token\.actions\.(.+\.ghe\.com)$/.exec(claims.iss)?.[1] ?? 'github.com'}`;
  const [subject, repository] = [`${server}/${claims.job_workflow_ref}`, `${server}/${claims.repository}`];
  return {
    subject,
    5: claims.repository,
    6: claims.ref,
    9: subject,
    11: claims.runner_environment,
    12: repository,
    13: claims.sha,
    14: claims.ref,
    15: claims.repository_id,
    17: claims.repository_owner_id,
    18: `${server}/${claims.workflow_ref}`,
    20: claims.event_name,
    21: `${repository}/actions/runs/${claims.run_id}/attempts/${claims.run_attempt}`,
  };
}

async function certify(authority, body) {
  const { credentials, publicKeyRequest } = JSON.parse(body);
  const claims = JSON.parse(Buffer.from(credentials.oidcIdentityToken.split('.')[1], 'base64url'));
  const { subject, ...values } = mapClaims(claims);
  const leaf = await authority.issueCertificate({
    publicKey: createPublicKey(publicKeyRequest.publicKey.content).export({ type: 'spki', format: 'der' }),
    subjectAltName: subject,
    extensions: Object.entries({ 1: claims.iss, 8: claims.iss, ...values }).map(([number, value]) => ({
      oid: `1.3.6.1.4.1.57264.1.${number}`,
      value,
      legacy: Number(number) < 8,
    })),
  });
  const certificates = [leaf, authority.rootCertificate].map(toPem);
  return json(201, { signedCertificateEmbeddedSct: { chain: { certificates } } });
}

/**
 * Fulcio with a CT log, Rekor v1 and v2, a timestamp authority, and the token endpoint of GitHub Actions, on loopback.
 * `issuers` are those that Fulcio lists.
 */
export async function startSigstore({ issuers = ['https://*'] } = {}) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const [ctKeys, rekorKeys] = [newKeys(), newKeys()];
  const authority = await initializeCA(newKeys(), await initializeCTLog(ctKeys));
  const clock = new Date();
  const timestamps = await initializeTSA(newKeys(), clock);
  // A log's name in a checkpoint has no port.
  const rekor = rekorHandler(await initializeTLog('http://127.0.0.1', rekorKeys));
  const rekorV2 = createRekorV2('127.0.0.1');
  const jobs = new Map();
  const requests = [];
  const faults = [];

  const routes = {
    '/fulcio/api/v2/signingCert': (body) => certify(authority, body),
    '/fulcio/api/v2/configuration': () =>
      json(200, {
        issuers: issuers.map((each) => ({ [each.includes('*') ? 'wildcardIssuerUrl' : 'issuerUrl']: each })),
      }),
    '/rekor/api/v1/log/entries': (body) => rekor.fn(toLoggedEntry(body)),
    '/rekor2/api/v2/log/entries': rekorV2.add,
    '/tsa/api/v1/timestamp': (body) => {
      // The real authority gives whole seconds, and the mock writes some fractions in a form that DER forbids.
      clock.setTime(Math.ceil(Date.now() / 1000) * 1000);
      return tsaHandler(timestamps).fn(body);
    },
    '/token': (_, { headers }, query) => {
      const job = jobs.get(headers.authorization);
      return job ? json(200, { value: actionsToken({ aud: query.get('audience'), ...job }) }) : json(401, {});
    },
  };

  server.on('request', async (request, reply) => {
    const { pathname: path, searchParams } = new URL(request.url, url);
    const service = path.endsWith('/configuration') ? 'issuers' : path.split('/')[1];
    const body = await text(request);
    requests.push({ service, method: request.method, path, body });
    const fault = faults.findIndex((each) => each.service === service);
    // Quotes the request, as a careless server would.
    const refusal = fault >= 0 && json(faults.splice(fault, 1)[0].status, { message: `refused ${body}` });
    const answer = refusal || ((await routes[path]?.(body, request, searchParams)) ?? json(404, {}));
    reply.writeHead(answer.statusCode, { 'content-type': answer.contentType ?? 'text/plain' }).end(answer.response);
  });

  const service = (path, majorApiVersion = 1) => ({ url: url + path, majorApiVersion, validFor, operator: 'test' });
  const services = {
    fulcio: service('/fulcio'),
    rekor: service('/rekor'),
    rekor2: service('/rekor2', 2),
    tsa: service('/tsa/api/v1/timestamp'),
  };
  const root = {
    mediaType: 'application/vnd.dev.sigstore.trustedroot+json;version=0.1',
    certificateAuthorities: [describeAuthority(services.fulcio, authority.rootCertificate)],
    timestampAuthorities: [describeAuthority(services.tsa, timestamps.intCertificate, timestamps.rootCertificate)],
    tlogs: [describeLog(services.rekor, rekorKeys), describeLog(services.rekor2, rekorV2)],
    ctlogs: [describeLog(service('/ct'), ctKeys)],
  };
  return {
    fulcioUrl: services.fulcio.url,
    rekorUrl: services.rekor.url,
    trustedRoot: writeJson('trusted_root.json', root),
    /** `fulcio`, `rekor`, `rekor2` and `tsa`, as a signing config lists them. */
    services,
    /** Writes a signing config, by default with Rekor v1 and timestamps as the public one has, and gives its path. */
    writeSigningConfig: (fields) =>
      writeJson('signing_config.json', {
        mediaType: 'application/vnd.dev.sigstore.signingconfig.v0.2+json',
        caUrls: [services.fulcio],
        rekorTlogUrls: [services.rekor],
        rekorTlogConfig: { selector: 'ANY' },
        tsaUrls: [services.tsa],
        tsaConfig: { selector: 'ANY' },
        ...fields,
      }),
    /** Each has a `service`: `token`, `issuers`, or one of `services`. */
    requests,
    /** The variables of a job with `id-token: write`. Takes what `actionsToken` takes. */
    envFor(job) {
      const bearer = randomUUID();
      jobs.set(`Bearer ${bearer}`, job);
      return { ACTIONS_ID_TOKEN_REQUEST_URL: `${url}/token?api-version=2.0`, ACTIONS_ID_TOKEN_REQUEST_TOKEN: bearer };
    },
    failNext: (service, status) => faults.push({ service, status }),
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

function describeAuthority({ url }, ...chain) {
  return { uri: url, certChain: { certificates: chain.map((der) => ({ rawBytes: toBase64(der) })) }, validFor };
}

function describeLog({ url }, { publicKey, keyId }) {
  const der = publicKey.export({ type: 'spki', format: 'der' });
  const keyDetails = publicKey.asymmetricKeyType === 'ed25519' ? 'PKIX_ED25519' : 'PKIX_ECDSA_P256_SHA_256';
  return {
    baseUrl: url,
    hashAlgorithm: 'SHA2_256',
    publicKey: { rawBytes: der.toString('base64'), keyDetails, validFor },
    logId: { keyId: (keyId ?? createHash('sha256').update(der).digest()).toString('base64') },
  };
}

/** Reads the statement in a bundle of provenance. */
export function readStatement(bundle) {
  return JSON.parse(Buffer.from(bundle.dsseEnvelope.payload, 'base64'));
}
