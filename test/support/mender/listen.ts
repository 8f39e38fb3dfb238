import { once } from 'node:events';
import { createServer } from 'node:http';

/** Serves HTTP on loopback, on a free port by default. Gives `{url, close()}`. */
export async function listen(listener, port = 0) {
  const server = createServer({ keepAliveTimeout: 0, requestTimeout: 0 }, listener).listen(port, '127.0.0.1');
  await once(server, 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}
