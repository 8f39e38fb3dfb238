import { DeltashipError } from '../core/errors.ts';

/** Who must have signed. */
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

/** What a certificate says. The workflow and the repository are URLs. */
export interface CertifiedIdentity {
  issuer?: string;
  workflow?: string;
  repository?: string;
  ref?: string;
  commit?: string;
}

export interface VerifiedSigner {
  /** `owner/repo/.github/workflows/x.yml@ref`. */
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

export interface SignerPolicy {
  server: string;
  issuer: string;
  repository: string;
  workflow: Workflow;
}

const REPOSITORY = /^[\w.-]+\/[\w.-]+$/;
// The file name is greedy, so that a file called `a.yml@b.yml` cannot pass for `a.yml`.
const WORKFLOW = /^([\w.-]+\/[\w.-]+)\/(\.github\/workflows\/[^/]+\.ya?ml)(?:@(.+))?$/;

export function parsePolicy({ repository, workflow, issuer, serverUrl }: ExpectedSigner): SignerPolicy {
  const url = URL.parse(serverUrl || 'https://github.com');
  if (!url?.host) throw unusable('server URL', serverUrl, 'a URL such as https://github.com');
  if (!REPOSITORY.test(repository)) throw unusable('repository', repository, 'OWNER/REPO');
  if (issuer?.trim() === '') throw unusable('issuer', issuer, 'the URL of the OIDC issuer, or none');
  const server = url.origin;
  const path = workflow.startsWith('.github/workflows/') ? `${repository}/${workflow}` : workflow;
  const parsed = parseWorkflow(pathOn(server, path) ?? path);
  if (!parsed) {
    const forms = `.github/workflows/FILE.yml, OWNER/REPO/.github/workflows/FILE.yml or its URL on ${server}`;
    throw unusable('workflow', workflow, `${forms}, with or without @REF`);
  }
  return { server, issuer: issuer ?? actionsIssuer(url), repository, workflow: parsed };
}

/** Compares whole values. The library's own policy takes a pattern, which a part of a name satisfies. */
export function checkPolicy(policy: SignerPolicy, found: CertifiedIdentity, path: string): VerifiedSigner {
  const { server, issuer } = policy;
  function mismatch(what: string, expected: string, actual: string | undefined): DeltashipError {
    const message = `${path} was signed with another ${what}: expected ${expected}, found ${actual ?? 'none'}.`;
    return new DeltashipError('VERIFY_FAILED', message, `Do not use the file, unless you trust that ${what}.`);
  }
  if (found.issuer !== issuer) throw mismatch('issuer', issuer, found.issuer);

  const repository = pathOn(server, found.repository);
  if (!repository || !isSameRepository(repository, policy.repository)) {
    throw mismatch('calling repository', `${server}/${policy.repository}`, found.repository);
  }

  const workflow = pathOn(server, found.workflow);
  if (!workflow || !isSameWorkflow(policy.workflow, parseWorkflow(workflow))) {
    const { repository: home, file, ref } = policy.workflow;
    throw mismatch('workflow', `${server}/${home}/${file}${ref ? `@${ref}` : ' at any ref'}`, found.workflow);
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

function pathOn(server: string, url: string | undefined): string | undefined {
  return url?.startsWith(`${server}/`) ? url.slice(server.length + 1) : undefined;
}

function actionsIssuer({ hostname, origin }: URL): string {
  if (hostname === 'github.com') return 'https://token.actions.githubusercontent.com';
  return hostname.endsWith('.ghe.com') ? `https://token.actions.${hostname}` : `${origin}/_services/token`;
}

function unusable(name: string, value: string | undefined, form: string): DeltashipError {
  return new DeltashipError('USAGE', `The signer's ${name} cannot be ${JSON.stringify(value)}.`, `Give ${form}.`);
}
