import { DeltashipError } from '../core/errors.ts';

/** The workflow and repository that must have signed, as the user gives them. */
export interface ExpectedSigner {
  /** The `owner/repo` that called the workflow. Every caller of a reusable workflow signs under that workflow's name. */
  repository: string;
  /** `.github/workflows/x.yml`, `owner/repo/.github/workflows/x.yml` or its URL. Without `@ref`, any ref will do. */
  workflow: string;
  /** Default: the issuer of GitHub Actions on `serverUrl`. */
  issuer?: string;
  /** Default: `https://github.com`. */
  serverUrl?: string;
}

/** The signer that a Fulcio certificate names. The workflow and the repository are URLs. */
export interface CertifiedIdentity {
  issuer?: string;
  workflow?: string;
  repository?: string;
  ref?: string;
  commit?: string;
}

/** A signer whose certificate has matched the policy. */
export interface VerifiedSigner {
  /** The workflow that signed, as `owner/repo/.github/workflows/x.yml@ref`. */
  workflow: string;
  /** The calling `owner/repo`. `ref` and `commit` are those that it ran on. */
  repository: string;
  ref?: string;
  commit?: string;
  issuer: string;
}

interface Workflow {
  repository: string;
  file: string;
  ref?: string;
}

/** An `ExpectedSigner` that has been parsed, with its defaults filled in. */
export interface SignerPolicy {
  server: string;
  issuer: string;
  repository: string;
  workflow: Workflow;
}

const REPOSITORY = /^[\w.-]+\/[\w.-]+$/;
// The file name is greedy, so that a file called `a.yml@b.yml` cannot pass for `a.yml`.
const WORKFLOW = /^([\w.-]+\/[\w.-]+)\/(\.github\/workflows\/[^/]+\.ya?ml)(?:@(.+))?$/;

/** Parses what the user expects of a signer, and throws USAGE if a part is malformed. */
export function parsePolicy({ repository, workflow, issuer, serverUrl }: ExpectedSigner): SignerPolicy {
  const url = URL.parse(serverUrl || 'https://github.com');
  if (!url?.host) throw usageError('server URL', serverUrl, 'a URL such as https://github.com');
  if (!REPOSITORY.test(repository)) throw usageError('repository', repository, 'OWNER/REPO');
  if (issuer?.trim() === '') throw usageError('issuer', issuer, 'the URL of the OIDC issuer, or none');
  const server = url.origin;
  const path = workflow.startsWith('.github/workflows/') ? `${repository}/${workflow}` : workflow;
  const parsed = parseWorkflow(stripServer(server, path) ?? path);
  if (!parsed) {
    const forms = `.github/workflows/FILE.yml, OWNER/REPO/.github/workflows/FILE.yml or its URL on ${server}`;
    throw usageError('workflow', workflow, `${forms}, with or without @REF`);
  }
  return { server, issuer: issuer ?? deriveActionsIssuer(url), repository, workflow: parsed };
}

/**
 * Checks that a certificate names the expected signer, and gives that signer. It compares whole values: the library's
 * own policy takes a pattern, which a part of a name satisfies.
 */
export function checkPolicy(policy: SignerPolicy, found: CertifiedIdentity, path: string): VerifiedSigner {
  const { server, issuer } = policy;
  function mismatchError(label: string, expected: string, actual: string | undefined): DeltashipError {
    const message = `${path} was signed with another ${label}: expected ${expected}, found ${actual ?? 'none'}.`;
    return new DeltashipError('VERIFY_FAILED', message, `Do not use the file, unless you trust that ${label}.`);
  }
  if (found.issuer !== issuer) throw mismatchError('issuer', issuer, found.issuer);

  const repository = stripServer(server, found.repository);
  if (!repository || !isSameRepository(repository, policy.repository)) {
    throw mismatchError('calling repository', `${server}/${policy.repository}`, found.repository);
  }

  const workflow = stripServer(server, found.workflow);
  if (!workflow || !isSameWorkflow(policy.workflow, parseWorkflow(workflow))) {
    const { repository: home, file, ref } = policy.workflow;
    throw mismatchError('workflow', `${server}/${home}/${file}${ref ? `@${ref}` : ' at any ref'}`, found.workflow);
  }
  return { workflow, repository, ref: found.ref, commit: found.commit, issuer };
}

function parseWorkflow(path: string): Workflow | undefined {
  const [, repository, file, ref] = WORKFLOW.exec(path) ?? [];
  return repository && file ? { repository, file, ref } : undefined;
}

function isSameWorkflow({ repository, file, ref }: Workflow, found: Workflow | undefined): boolean {
  return found?.file === file && isSameRepository(found.repository, repository) && (!ref || found.ref === ref);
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
