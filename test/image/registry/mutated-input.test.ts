import { expect, test } from 'vitest';
import { parseChallenge } from '../../../src/image/registry/challenge.ts';
import { listSecrets } from '../../../src/image/registry/credentials.ts';
import { testContext } from '../../support/context.ts';
import { mutatedJson, mutatedText, rightOrRefused } from '../../support/mutations.ts';
import { findCredentials } from '../job.ts';

test('a mutated challenge gives only a scheme that it names', () => {
  const samples = [
    'Bearer realm="http://127.0.0.1/token",service="a\\"b"',
    'Basic realm="x", Bearer realm=http://[::1]',
  ];
  return rightOrRefused(mutatedText(samples), 500, (header) => {
    const challenge = parseChallenge(header);
    expect(header.toLowerCase()).toContain(challenge?.scheme ?? '');
    if (challenge?.scheme === 'bearer') expect(challenge.realm).toBeInstanceOf(URL);
  });
});

test("a mutated Docker config's secrets are masked, and never quoted", () => {
  const login = { auth: btoa('me:hunter2'), username: 'me', password: 'hunter2', identitytoken: 'hunter2' };
  return rightOrRefused(mutatedJson({ auths: { 'https://example.com/v1/': login } }), 200, async (text) => {
    const context = testContext({ DOCKER_CONFIG_JSON: text });
    const found = await findCredentials('example.com', context).catch((error) => {
      expect(error.message).not.toContain('hunter2');
      throw error;
    });
    expect(context.secrets).toEqual(listSecrets(found ?? {}));
  });
});
