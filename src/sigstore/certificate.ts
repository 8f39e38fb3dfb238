import type { X509Certificate } from '@sigstore/core';

const FULCIO_OIDS = '1.3.6.1.4.1.57264.1';

/** Who a Fulcio certificate was given to. Fulcio names the parts of a CI job alike for every CI system. */
export interface CertifiedIdentity {
  issuer?: string;
  /** The workflow that holds the signing job, as a URL with its ref, or else a person's email address. */
  subject?: string;
  /** The URL of the repository that the job ran for. `ref` and `commit` are those that it ran on. */
  repository?: string;
  ref?: string;
  commit?: string;
  repositoryId?: string;
  ownerId?: string;
  /** The workflow that the run began with, as a URL with its ref. It differs from `subject` if it calls that one. */
  entryWorkflow?: string;
  /** The event that started the run. */
  trigger?: string;
  /** The URL of the run. */
  run?: string;
  /** The kind of runner, such as `github-hosted`. */
  runner?: string;
}

/** Reads the identity in a Fulcio certificate. It does not check the certificate. */
export function readIdentity(certificate: X509Certificate): CertifiedIdentity {
  const readBytes = (number: number): Buffer | undefined => certificate.extension(`${FULCIO_OIDS}.${number}`)?.value;
  // Older certificates have only the first six extensions, which are plain text.
  const readOld = (number: number): string | undefined => readBytes(number)?.toString();
  const subject = certificate.subjectAltName;
  const server = URL.parse(subject ?? '')?.origin;
  const read = (number: number): string | undefined => decodeDerText(readBytes(number));
  return {
    issuer: read(8) ?? readOld(1),
    subject,
    runner: read(11),
    repository: read(12) ?? (server && readOld(5) && `${server}/${readOld(5)}`),
    commit: read(13) ?? readOld(3),
    ref: read(14) ?? readOld(6),
    repositoryId: read(15),
    ownerId: read(17),
    entryWorkflow: read(18),
    trigger: read(20),
    run: read(21),
  };
}

/** Decodes a DER UTF8String, whose length takes more bytes from 128 on. */
function decodeDerText(der: Buffer | undefined): string | undefined {
  const [tag, length = 0] = der ?? [];
  return tag === 0x0c ? der?.toString('utf8', length < 0x80 ? 2 : 2 + (length & 0x7f)) : undefined;
}
