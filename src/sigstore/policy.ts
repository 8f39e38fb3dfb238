import { DeltashipError } from '../core/errors.ts';
import type { CertifiedIdentity } from './certificate.ts';
import { matchesPattern } from './pattern.ts';
import { parseWorkflow, parseWorkflowUrl, type WorkflowName } from './workflow-name.ts';

/** Who must have signed, as the user gives it: a `workflow` of GitHub Actions, or any `identity`. */
export interface ExpectedSigner {
  /** `.github/workflows/x.yml`, `owner/repo/.github/workflows/x.yml` or its URL. Without `@ref`, any ref will do. */
  workflow?: string;
  /** The certificate's subject: a URL or an email address. For a URL without `@ref`, any ref will do. */
  identity?: string;
  /** The repository that the job ran for. Every caller of a reusable workflow signs under that workflow's name. */
  repository?: string;
  /** The GitHub repository that is meant where none is given. */
  defaultRepository?: string;
  /** The ref that the job ran on, in full. A `*` stands for any characters. */
  sourceRef?: string;
  /** Default for a workflow: the issuer of GitHub Actions on `serverUrl`. */
  issuer?: string;
  /** Default: `https://github.com`. */
  serverUrl?: string;
}

/** A signer whose certificate has matched the policy. */
export interface VerifiedSigner {
  /** The workflow that signed, as `owner/repo/.github/workflows/x.yml@ref`, or else the certificate's subject. */
  workflow: string;
  /** The repository that the job ran for, without its server. `ref` and `commit` are those that it ran on. */
  repository?: string;
  ref?: string;
  commit?: string;
  issuer: string;
}

/** An `ExpectedSigner` that has been parsed, with its defaults filled in. */
export interface SignerPolicy {
  issuer: string;
  /** A workflow of GitHub Actions, or another identity. */
  signer: WorkflowName | string;
  /** The repository must be on this server, if one is known. */
  server: string | undefined;
  /** The repositories that the job may have run for. With none, any will do. */
  repositories: string[];
  /** Whether the user named no repository, so that a certificate that names none will do too. */
  mayLackRepository?: boolean;
  sourceRef: string | undefined;
}

const REPOSITORY = /^[\w.-]+\/[\w.-]+$/;
/** GitLab's groups nest. */
const NESTED_REPOSITORY = /^[\w.-]+(\/[\w.-]+)+$/;

/** Parses what the user expects of a signer, and throws USAGE if a part is malformed. */
export function parsePolicy(expected: ExpectedSigner): SignerPolicy {
  const { identity, issuer, sourceRef } = expected;
  if (issuer?.trim() === '') throw usageError('issuer', issuer, 'the URL of the OIDC issuer, or none');
  // A short name could be that of a branch as well as that of a tag.
  if (sourceRef !== undefined && !/^refs\/\S+$/.test(sourceRef)) {
    throw usageError('source ref', sourceRef, 'a full ref, such as refs/heads/main or refs/tags/v*');
  }
  return {
    ...(identity === undefined ? parseWorkflowPolicy(expected) : parseIdentityPolicy(identity, expected)),
    sourceRef,
  };
}

function parseWorkflowPolicy(expected: ExpectedSigner): Omit<SignerPolicy, 'sourceRef'> {
  const { workflow = '', issuer, serverUrl, repository = expected.defaultRepository ?? '' } = expected;
  const url = URL.parse(serverUrl || 'https://github.com');
  if (!url?.host) throw usageError('server URL', serverUrl, 'a URL such as https://github.com');
  if (!REPOSITORY.test(repository)) throw usageError('repository', repository, 'OWNER/REPO');
  const server = url.origin;
  const path = workflow.startsWith('.github/workflows/') ? `${repository}/${workflow}` : workflow;
  const signer = parseWorkflow(stripServer(server, path) ?? path);
  if (!signer) {
    const forms = `.github/workflows/FILE.yml, OWNER/REPO/.github/workflows/FILE.yml or its URL on ${server}`;
    throw usageError('workflow', workflow, `${forms}, with or without @REF. For another CI system, use --identity`);
  }
  return { issuer: issuer ?? deriveActionsIssuer(url), signer, server, repositories: [repository] };
}

function parseIdentityPolicy(identity: string, expected: ExpectedSigner): Omit<SignerPolicy, 'sourceRef'> {
  const { issuer, repository, defaultRepository } = expected;
  if (!/^\S+$/.test(identity)) throw usageError('identity', identity, "the certificate's URL or email address");
  if (repository !== undefined && !NESTED_REPOSITORY.test(repository)) {
    throw usageError('repository', repository, 'its path, such as GROUP/PROJECT');
  }
  const workflow = parseWorkflowUrl(identity);
  if (workflow) {
    // Anyone can call a reusable workflow, so the caller is never left open.
    const known = [workflow.repository, ...(defaultRepository ? [defaultRepository] : [])];
    const { server } = workflow;
    const repositories = repository ? [repository] : [...new Set(known)];
    const caller = { server, repositories, mayLackRepository: !repository };
    return { issuer: issuer ?? deriveActionsIssuer(new URL(server)), signer: workflow, ...caller };
  }
  if (issuer === undefined) {
    const message = `Any issuer could vouch for the identity ${identity}.`;
    throw new DeltashipError('USAGE', message, 'Add --issuer, such as https://gitlab.com.');
  }
  return { issuer, signer: identity, server: undefined, repositories: repository ? [repository] : [] };
}

/**
 * Checks that a certificate names the expected signer, and gives that signer. It compares whole values: the library's
 * own policy takes a pattern, which a part of a name satisfies.
 */
export function checkPolicy(policy: SignerPolicy, found: CertifiedIdentity, path: string): VerifiedSigner {
  const { issuer, signer, repositories, sourceRef } = policy;
  function mismatchError(label: string, expected: string, actual: string | undefined): DeltashipError {
    const message = `${path} was signed with another ${label}: expected ${expected}, found ${actual ?? 'none'}.`;
    return new DeltashipError('VERIFY_FAILED', message, `Do not use the file, unless you trust that ${label}.`);
  }
  if (found.issuer !== issuer) throw mismatchError('issuer', issuer, found.issuer);

  const server = policy.server ?? URL.parse(found.repository ?? '')?.origin ?? '';
  const repository = stripServer(server, found.repository);
  const isOpen = repositories.length === 0 || (policy.mayLackRepository && found.repository === undefined);
  if (!isOpen && !repositories.some((each) => isSameRepository(each, repository ?? ''))) {
    const expected = repositories.map((each) => `${server}/${each}`).join(' or ');
    throw mismatchError('calling repository', expected, found.repository);
  }

  const { subject = '', ref, commit } = found;
  const workflow = typeof signer === 'string' ? subject : (stripServer(server, subject) ?? '');
  if (typeof signer === 'string') {
    if (!isSameIdentity(signer, subject)) throw mismatchError('identity', signer, found.subject);
  } else if (!isSameWorkflow(signer, parseWorkflow(workflow))) {
    const expected = `${server}/${signer.repository}/${signer.file}${signer.ref ? `@${signer.ref}` : ' at any ref'}`;
    throw mismatchError('workflow', expected, found.subject);
  }

  if (sourceRef && !matchesPattern(sourceRef, ref ?? '')) throw mismatchError('source ref', sourceRef, ref);
  return { workflow, repository, ref, commit, issuer };
}

function isSameWorkflow({ repository, file, ref }: WorkflowName, found: WorkflowName | undefined): boolean {
  return found?.file === file && isSameRepository(found.repository, repository) && (!ref || found.ref === ref);
}

function isSameIdentity(expected: string, found: string): boolean {
  return found === expected || (/^https?:\/\/[^@]+$/.test(expected) && found.startsWith(`${expected}@refs/`));
}

function isSameRepository(first: string, second: string): boolean {
  return first.toLowerCase() === second.toLowerCase();
}

function stripServer(server: string, url: string | undefined): string | undefined {
  return url?.startsWith(`${server}/`) ? url.slice(server.length + 1) : undefined;
}

function deriveActionsIssuer({ hostname, origin }: URL): string {
  if (hostname === 'github.com') return 'https://token.actions.githubusercontent.com';
  return hostname.endsWith('.ghe.com') ? `https://token.actions.${hostname}` : `${origin}/_services/token`;
}

function usageError(label: string, value: string | undefined, form: string): DeltashipError {
  return new DeltashipError('USAGE', `The signer's ${label} cannot be ${JSON.stringify(value)}.`, `Give ${form}.`);
}
