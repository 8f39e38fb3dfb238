import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/**
 * Starts an HTTP server on loopback, which stops when the test ends. `answer` gets the request, the response, and the
 * request's number, which counts from 1.
 */
export async function startServer(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    answer(request, response, requests.length);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: new URL(`http://127.0.0.1:${server.address().port}/file`), requests };
}

/** Closes a connection once all that was written has been sent, whether or not the reply is whole. */
export function dropConnection(response) {
  response.socket.end();
}
