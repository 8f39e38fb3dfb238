import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** GitLab's "create a new pipeline" for one project, on loopback. Set `failWith` to a status to have it given. */
export async function startGitLab({ project = 'example/shop' } = {}) {
  const token = randomBytes(20).toString('hex');
  function answer({ method, url, headers }, body) {
    if (gitlab.failWith) return [gitlab.failWith, { message: 'Failed' }];
    if (headers.authorization !== `Bearer ${token}`) return [401, { message: '401 Unauthorized' }];
    if (method !== 'POST' || url !== `/api/v4/projects/${encodeURIComponent(project)}/pipeline`)
      return [404, { message: '404 Project Not Found' }];
    const { ref, variables = [] } = headers['content-type'] === 'application/json' ? JSON.parse(body) : {};
    if (!ref) return [400, { error: 'ref is missing' }];
    if (!Array.isArray(variables) || !variables.every(({ key }) => /^\w+$/.test(key)))
      return [400, { error: 'variables is invalid' }];
    if (variables.length > 0 && gitlab.refusesVariables)
      return [400, { message: { base: ['Insufficient permissions to set pipeline variables'] } }];
    const id = gitlab.pipelines.push({ ref, variables });
    return [201, { id, ref, status: 'created', web_url: `${gitlab.url}/${project}/-/pipelines/${id}` }];
  }
  const server = createServer(async (request, response) => {
    gitlab.requestCount++;
    const [status, json] = answer(request, await text(request));
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(json));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const gitlab = {
    url: `http://127.0.0.1:${server.address().port}`,
    project,
    token,
    pipelines: [],
    requestCount: 0,
    failWith: undefined,
    /** As a project whose minimum role for pipeline variables is above the token's. */
    refusesVariables: false,
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
  return gitlab;
}
