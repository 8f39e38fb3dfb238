/**
 * Creates a function that calls a server's API with plain HTTP: `call(method, path, body?, headers?)`, where `path`
 * follows `/api/`. It gives `{status, headers, body}`, with the body parsed if it is JSON.
 */
export function createCaller(url, token) {
  return async (method, path, body, headers) => {
    const isJson = body !== undefined && !(body instanceof FormData);
    const reply = await fetch(`${url}/api/${path}`, {
      method,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(isJson && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: isJson ? JSON.stringify(body) : body,
    });
    const text = await reply.text();
    const hasJson = text !== '' && reply.headers.get('content-type')?.includes('json');
    return { status: reply.status, headers: reply.headers, body: hasJson ? JSON.parse(text) : text };
  };
}

/** Gives the body of a caller's reply, or throws if the call did not succeed. */
export function requireOk({ status, body }) {
  if (status >= 300) throw new Error(`The server answered ${status}: ${JSON.stringify(body)}`);
  return body;
}

/** Turns an object into the list of names and values that inventory takes. */
export function listAttributes(values) {
  return Object.entries(values).map(([name, value]) => ({ name, value }));
}
