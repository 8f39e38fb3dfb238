// The logs of the Sigstore double. The mock package stores a request as it came, which for these entries is not what
// Rekor does, so that no verifier would take them.
import { createHash, generateKeyPairSync, sign, verify, X509Certificate } from 'node:crypto';
import { sha256 } from '../../src/io/hash.ts';

const hashOf = (...parts) => createHash('sha256').update(Buffer.concat(parts)).digest();
const refusal = (message) => ({ statusCode: 400, response: JSON.stringify({ message }) });

/** Turns a proposed entry of Rekor v1 into the one that is logged. Of an envelope, that has only hashes and signatures. */
export function toLoggedEntry(body) {
  const { kind, apiVersion, spec } = JSON.parse(body);
  if (kind !== 'dsse') return body;
  const { envelope, verifiers } = spec.proposedContent;
  const { payload, payloadType, signatures } = JSON.parse(envelope);
  const bytes = Buffer.from(payload, 'base64');
  const signed = Buffer.concat([Buffer.from(`DSSEv1 ${payloadType.length} ${payloadType} ${bytes.length} `), bytes]);
  const { publicKey } = new X509Certificate(Buffer.from(verifiers[0], 'base64'));
  if (!verify('sha256', signed, publicKey, Buffer.from(signatures[0].sig, 'base64'))) return 'no sound envelope';
  const logged = {
    envelopeHash: { algorithm: 'sha256', value: sha256(envelope) },
    payloadHash: { algorithm: 'sha256', value: sha256(bytes) },
    signatures: [{ signature: signatures[0].sig, verifier: verifiers[0] }],
  };
  return JSON.stringify({ kind, apiVersion, spec: logged });
}

/** A log of Rekor v2, in which each entry is the only one. It takes only hashes, and gives no time and no promise. */
export function createRekorV2(origin) {
  const keys = generateKeyPairSync('ed25519');
  const rawKey = Buffer.from(keys.publicKey.export({ format: 'jwk' }).x, 'base64url');
  const keyId = hashOf(Buffer.from(`${origin}\n\x01`), rawKey);

  function add(body) {
    const request = JSON.parse(body).hashedRekordRequestV002;
    if (!request) return refusal('invalid type, must be hashedrekord');
    const { content, verifier } = request.signature;
    const signature = {
      content,
      verifier: { keyDetails: verifier.keyDetails, x509Certificate: verifier.x509Certificate },
    };
    const spec = { hashedRekordV002: { data: { algorithm: 'SHA2_256', digest: request.digest }, signature } };
    const logged = Buffer.from(JSON.stringify({ apiVersion: '0.0.2', kind: 'hashedrekord', spec }));
    const rootHash = hashOf(Buffer.of(0), logged).toString('base64');
    const note = `${origin}\n1\n${rootHash}\n`;
    const noteSignature = Buffer.concat([keyId.subarray(0, 4), sign(null, Buffer.from(note), keys.privateKey)]);
    const envelope = `${note}\n— ${origin} ${noteSignature.toString('base64')}\n`;
    const entry = {
      logIndex: '0',
      logId: { keyId: keyId.toString('base64') },
      kindVersion: { kind: 'hashedrekord', version: '0.0.2' },
      integratedTime: '0',
      inclusionProof: { logIndex: '0', rootHash, treeSize: '1', hashes: [], checkpoint: { envelope } },
      canonicalizedBody: logged.toString('base64'),
    };
    return { statusCode: 201, response: JSON.stringify(entry), contentType: 'application/json' };
  }
  return { publicKey: keys.publicKey, keyId, add };
}
