/** A workflow of GitHub Actions. */
export interface WorkflowName {
  /** The `owner/repo` that holds its file. */
  repository: string;
  file: string;
  ref?: string;
}

// The file name is greedy, so that a file called `a.yml@b.yml` cannot pass for `a.yml`.
const WORKFLOW = /^([\w.-]+\/[\w.-]+)\/(\.github\/workflows\/[^/]+\.ya?ml)(?:@(.+))?$/;

/** Parses `owner/repo/.github/workflows/x.yml`, with or without `@ref`. */
export function parseWorkflow(path: string): WorkflowName | undefined {
  const [, repository, file, ref] = WORKFLOW.exec(path) ?? [];
  return repository && file ? { repository, file, ref } : undefined;
}

/** Parses the URL that a certificate gives for a workflow, if it is one of GitHub Actions. */
export function parseWorkflowUrl(url: string | undefined): (WorkflowName & { server: string }) | undefined {
  const [, server, path] = /^(https?:\/\/[^/]+)\/(.+)$/.exec(url ?? '') ?? [];
  const workflow = parseWorkflow(path ?? '');
  return server && URL.canParse(server) && workflow ? { ...workflow, server } : undefined;
}
