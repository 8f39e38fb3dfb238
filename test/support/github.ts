import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { sha256 } from '../../src/io/hash.ts';
import { createAttestation } from './attestations.ts';
import { faultList, replyOf } from './mender/faults.ts';

const refusal = (status, message, errors) => ({ status, json: { message, errors } });
const invalid = (field, code) => refusal(422, 'Validation Failed', [{ field, code }]);
const NOT_FOUND = refusal(404, 'Not Found');
const NOT_ACCESSIBLE = refusal(403, 'Resource not accessible by integration');
const IMMUTABLE = refusal(422, 'The release is immutable');

/**
 * One repository on GitHub, on loopback, with downloads on a second port. `enterprise` answers as an older Enterprise
 * Server: under /api/v3 and /api/uploads, with no digests and no links to runs. `isPrivate` hides it from anonymous
 * callers. `immutable` freezes each release once it is published. Faults are those of mender/faults.ts, and one with a status may have `headers` too.
 */
export async function startGitHub({
  enterprise = false,
  isPrivate = false,
  immutable = false,
  repository = 'example/shop',
} = {}) {
  const [token, signature] = [randomBytes(20).toString('hex'), randomBytes(20).toString('hex')];
  const [apiPath, uploadPath] = enterprise ? ['/api/v3', '/api/uploads'] : ['', '/uploads'];
  const root = `${apiPath}/repos/${repository}`;
  const uploadRoot = `${uploadPath}/repos/${repository}`;
  const faults = faultList();
  const [releases, dispatches, comments, requests] = [[], [], [], []];
  let lastId = 0;
  const attestations = [];

  const isFrozen = ({ draft }) => immutable && !draft;
  const assetJson = ({ id, name, state = 'uploaded', bytes }) => ({
    id,
    name,
    state,
    size: bytes.length,
    digest: enterprise || state !== 'uploaded' ? null : `sha256:${sha256(bytes)}`,
  });
  const releaseJson = ({ id, tag, commit, name, notes, draft, prerelease, assets }) => ({
    id,
    tag_name: tag,
    target_commitish: commit,
    name,
    body: notes,
    draft,
    prerelease,
    ...(!enterprise && { immutable: isFrozen({ draft }) }),
    html_url: `${api.url}/${repository}/releases/tag/${draft ? `untagged-${id}` : encodeURIComponent(tag)}`,
    upload_url: `${github.uploadOrigin}${uploadRoot}/releases/${id}/assets{?name,label}`,
    assets: assets.map(assetJson),
  });
  const show = (release, status = 200) => (release ? { status, json: releaseJson(release) } : NOT_FOUND);
  const published = (tag) => releases.find((each) => !each.draft && each.tag === tag);

  function page(items, { path, query }) {
    const [size, number] = [Math.min(Number(query.get('per_page') ?? 30), 100), Number(query.get('page') ?? 1)];
    const link = `<${api.url}${path}?per_page=${size}&page=${number + 1}>; rel="next"`;
    const json = items.slice((number - 1) * size, number * size);
    return { status: 200, json, headers: items.length > number * size ? { link } : {} };
  }

  function addRelease(fields) {
    const defaults = { commit: 'main', name: null, notes: null, draft: false, prerelease: false, latest: false };
    const assets = (fields.assets ?? []).map((asset) => ({ id: ++lastId, state: 'uploaded', ...asset }));
    releases.push({ id: ++lastId, ...defaults, ...fields, assets });
    return releases.at(-1);
  }

  function save(release, body) {
    const { tag_name: tag = release?.tag, target_commitish: commit, name, body: notes, prerelease } = body;
    const { draft = release?.draft ?? false, make_latest: makeLatest = 'true' } = body;
    if (!tag) return invalid('tag_name', 'missing_field');
    if (notes?.length > 125_000) return invalid('body', 'custom');
    if (!['true', 'false', 'legacy'].includes(makeLatest)) return invalid('make_latest', 'invalid');
    if (release && isFrozen(release)) return IMMUTABLE;
    if (github.otherWorkflows.has(commit ?? release?.commit)) return NOT_FOUND;
    if (!draft && published(tag) && published(tag) !== release) return invalid('tag_name', 'already_exists');
    const given = Object.entries({ tag, commit, name, notes, draft, prerelease }).filter(([, v]) => v !== undefined);
    const saved = Object.assign(release ?? addRelease({}), Object.fromEntries(given));
    if (!draft && !saved.prerelease && makeLatest !== 'false')
      for (const each of releases) each.latest = each === saved;
    return show(saved, release ? 200 : 201);
  }

  function upload({ release, query, headers, bytes }, state = 'uploaded') {
    if (isFrozen(release)) return IMMUTABLE;
    if (!headers['content-length'] || !headers['content-type']) return refusal(400, 'Bad Content-Length or type');
    const name = (query.get('name') ?? '').replace(/[^\w+@-]+/g, '.').replace(/^\.|\.$/g, '');
    if (release.assets.some((each) => each.name === name)) return invalid('name', 'already_exists');
    if (!name || (state === 'uploaded' && bytes.length === 0)) return invalid(name ? 'size' : 'name', 'invalid');
    release.assets.push({ id: ++lastId, name, state, bytes });
    return { status: 201, json: assetJson(release.assets.at(-1)) };
  }

  function dispatch({ params, body: { ref, inputs, return_run_details: details } }) {
    if (!ref || (enterprise && details !== undefined)) return refusal(422, 'Invalid request.');
    const id = dispatches.push({ workflow: params.workflow, ref, inputs });
    const json = { workflow_run_id: id, html_url: `${api.url}/${repository}/actions/runs/${id}` };
    return details ? { status: 200, json } : { status: 204 };
  }

  const isApp = () => github.login.endsWith('[bot]');
  const commentJson = ({ id, issue, login, body }) => ({
    id,
    body,
    html_url: `${api.url}/${repository}/pull/${issue}#issuecomment-${id}`,
    user: login && { login, type: login.endsWith('[bot]') ? 'Bot' : 'User' },
  });

  function addComment(fields) {
    comments.push({ id: ++lastId, ...fields });
    return comments.at(-1);
  }

  function listComments(call) {
    if (isPrivate && github.pullRequests === 'none') return NOT_ACCESSIBLE;
    return page(comments.filter(({ issue }) => String(issue) === call.params.issue).map(commentJson), call);
  }

  // As on GitHub, a token that may write can edit anyone's comment.
  function saveComment({ params, body: { body } = {} }) {
    const found = comments.find(({ id }) => String(id) === params.comment);
    if (github.pullRequests !== 'write') return NOT_ACCESSIBLE;
    if (params.comment && !found) return NOT_FOUND;
    if (!body) return invalid('body', 'missing_field');
    if ([...body].length > 65_536) return invalid('body', 'custom');
    if (found) return { status: 200, json: commentJson(Object.assign(found, { body })) };
    return { status: 201, json: commentJson(addComment({ issue: Number(params.issue), login: github.login, body })) };
  }

  const routes = Object.entries({
    [`GET ${apiPath}/user`]: () => (isApp() ? NOT_ACCESSIBLE : { status: 200, json: { login: github.login } }),
    [`POST ${enterprise ? '/api' : ''}/graphql`]: ({ body }) =>
      /^{ ?viewer ?{ ?login ?} ?}$/.test(body.query)
        ? { status: 200, json: { data: { viewer: { login: github.login } } } }
        : refusal(400, 'The double knows only the query for the viewer'),
    [`GET ${root}/issues/(?<issue>\\d+)/comments`]: listComments,
    [`POST ${root}/issues/(?<issue>\\d+)/comments`]: saveComment,
    [`PATCH ${root}/issues/comments/(?<comment>\\d+)`]: saveComment,
    [`GET ${root}`]: () => ({ status: 200, json: { full_name: repository, private: isPrivate } }),
    [`POST ${root}/attestations`]: ({ body }) =>
      enterprise ? NOT_FOUND : createAttestation(attestations, repository, body),
    [`GET ${root}/git/ref/tags/(?<tag>.+)`]: ({ params: { tag } }) =>
      github.tags.has(tag) || published(tag) ? { status: 200, json: { ref: `refs/tags/${tag}` } } : NOT_FOUND,
    [`GET ${root}/releases`]: (call) => page(call.visible.toReversed().map(releaseJson), call),
    [`POST ${root}/releases`]: ({ body }) => save(undefined, body),
    [`GET ${root}/releases/latest`]: () => {
      const final = releases.filter((each) => !each.draft && !each.prerelease);
      return show(final.find((each) => each.latest) ?? final.at(-1));
    },
    [`GET ${root}/releases/tags/(?<tag>.+)`]: ({ params }) => show(published(params.tag)),
    [`GET ${root}/releases/(?<release>\\d+)`]: ({ release }) => show(release),
    [`PATCH ${root}/releases/(?<release>\\d+)`]: ({ release, body }) => save(release, body),
    [`DELETE ${root}/releases/(?<release>\\d+)`]: ({ release }) => {
      releases.splice(releases.indexOf(release), 1);
      return { status: 204 };
    },
    [`GET ${root}/releases/(?<release>\\d+)/assets`]: (call) => page(call.release.assets.map(assetJson), call),
    [`POST ${uploadRoot}/releases/(?<release>\\d+)/assets`]: upload,
    [`GET ${root}/releases/assets/(?<asset>\\d+)`]: ({ asset, headers }) =>
      headers.accept === 'application/octet-stream'
        ? { status: 302, headers: { location: `${storage.url}/storage/${asset.id}?signature=${signature}` } }
        : { status: 200, json: assetJson(asset) },
    [`DELETE ${root}/releases/assets/(?<asset>\\d+)`]: ({ release, asset }) => {
      if (isFrozen(release)) return IMMUTABLE;
      release.assets.splice(release.assets.indexOf(asset), 1);
      return { status: 204 };
    },
    [`POST ${root}/actions/workflows/(?<workflow>[^/]+)/dispatches`]: dispatch,
  }).map(([route, handle]) => ({ pattern: RegExp(`^${route}$`), handle }));

  // A request that `hasFailed` does nothing, except that an upload leaves an empty asset behind.
  function serveApi(request, bytes, hasFailed) {
    const { method, path, headers } = request;
    const credential = headers.authorization?.replace(/^(Bearer|token) /i, '');
    if (credential ? credential !== token : method !== 'GET') return refusal(401, 'Bad credentials');
    const { pattern, handle } = routes.find((each) => each.pattern.test(`${method} ${path}`)) ?? {};
    if (!handle || (isPrivate && !credential)) return NOT_FOUND;
    const params = pattern.exec(`${method} ${path}`).groups ?? {};
    const visible = releases.filter((each) => credential || !each.draft);
    const isAsset = ({ id }) => String(id) === params.asset;
    const release = visible.find((each) => String(each.id) === params.release || each.assets.some(isAsset));
    if ((params.release || params.asset) && !release) return NOT_FOUND;
    if (handle !== upload && bytes.length > 0) request.body = JSON.parse(bytes);
    const call = { ...request, params, visible, release, asset: release?.assets.find(isAsset), bytes };
    return hasFailed ? handle === upload && upload(call, 'starter') : handle(call);
  }

  function serveStorage({ path, query, headers }) {
    if (headers.authorization) return refusal(400, 'Only one auth mechanism is allowed');
    if (query.get('signature') !== signature) return refusal(403, 'The signature does not match');
    const asset = releases.flatMap((each) => each.assets).find(({ id }) => path === `/storage/${id}`);
    if (!asset) return NOT_FOUND;
    const from = Number(/^bytes=(\d+)-$/.exec(headers.range ?? '')?.[1] ?? 0);
    const range = { 'content-range': `bytes ${from}-${asset.bytes.length - 1}/${asset.bytes.length}` };
    return { status: from ? 206 : 200, headers: from ? range : {}, text: asset.bytes.subarray(from) };
  }

  const listener = (serve) => async (incoming, outgoing) => {
    const { pathname, searchParams: query } = new URL(incoming.url, 'http://localhost');
    const request = { method: incoming.method, path: decodeURIComponent(pathname), query, headers: incoming.headers };
    requests.push(request);
    const fault = faults.take(request);
    if (fault?.kind === 'reset' || (fault?.kind === 'status' && fault.status >= 500)) serve(request, Buffer.of(), true);
    if (fault?.kind === 'reset') return incoming.socket.resetAndDestroy();
    const bytes = await buffer(incoming).catch(() => undefined);
    if (!bytes) return serve(request, Buffer.of(), true);
    let reply = fault?.kind === 'status' ? undefined : serve(request, bytes);
    if (fault?.kind === 'lost-reply' && !fault.status) return outgoing.destroy();
    if (fault?.status) reply = { ...replyOf(fault), ...(fault.headers && { headers: fault.headers }) };
    request.status = reply.status;
    const body = Buffer.from(reply.json ? JSON.stringify(reply.json) : (reply.text ?? ''));
    const type = reply.json ? 'application/json; charset=utf-8' : 'application/octet-stream';
    outgoing.writeHead(reply.status, { 'content-type': type, 'content-length': body.length, ...reply.headers });
    if (fault?.kind === 'cut-reply') outgoing.write(body.subarray(0, body.length >> 1), () => outgoing.destroy());
    else outgoing.end(body);
  };
  const api = await listen(listener(serveApi));
  const storage = await listen(listener(serveStorage));

  const github = {
    apiUrl: api.url + apiPath,
    webUrl: `${api.url}/${repository}`,
    storageUrl: storage.url,
    /** Where releases say that uploads go. */
    uploadOrigin: api.url,
    token,
    repository,
    env: { GITHUB_API_URL: api.url + apiPath, GITHUB_REPOSITORY: repository, GITHUB_TOKEN: token },
    /** Oldest first: `{id, tag, commit, name, notes, draft, prerelease, latest, assets: [{id, name, state, bytes}]}` */
    releases,
    /** Takes those fields; all but `tag` have defaults. */
    addRelease,
    /** The Sigstore bundles that were stored. */
    attestations,
    /** The git tags that were pushed. That of a published release exists too. */
    tags: new Set(),
    /** The commits whose workflow files differ from the default branch's. The token may not make one a release's target. */
    otherWorkflows: new Set(),
    /** `{workflow, ref, inputs}` */
    dispatches,
    /** Whose token it is. An app's login ends in [bot]. */
    login: 'github-actions[bot]',
    /** The token's permission "pull-requests": write, read or none. */
    pullRequests: 'write',
    /** Oldest first: `{id, issue, login, body}`. The login of a deleted account is null. */
    comments,
    /** Takes those fields but `id`. */
    addComment,
    /** To either port: `{method, path, query, headers, body, status}` */
    requests,
    fail: faults.add,
    stop: () => Promise.all([api.stop(), storage.stop()]),
  };
  return github;
}

async function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
