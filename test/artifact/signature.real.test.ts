import { expect, test } from 'vitest';
import { sign, verify } from '../../src/index.ts';
import { createApplication, programLayer } from '../support/application.ts';
import { imageOf } from '../support/images.ts';
import { deviceWithModules, expectInstall } from '../support/installer.ts';
import { createKeys } from '../support/keys.ts';
import { ownApplication, statefulImages } from '../support/own-module.ts';
import { attempt, run } from '../support/programs.ts';

const images = { web: imageOf([programLayer('web')]) };
const validate = async (path, key) => (await attempt('mender-artifact', ['validate', '-k', key, path])).status === 0;

test.each([
  ['rsa', 'pkcs1'],
  ['rsa', 'pkcs8'],
  ['ec', 'sec1'],
  ['ec', 'pkcs8'],
])('mender-artifact and we accept each other: %s as %s', async (kind, form) => {
  const [ours, other] = [createKeys(kind, form), createKeys(kind, kind === 'rsa' ? 'pkcs1' : 'sec1')];
  const {
    full: { path },
  } = await createApplication().release('1.0.0', images, { flags: ['--key', ours.key] });
  expect([await validate(path, ours.publicKey), await validate(path, other.publicKey)]).toEqual([true, false]);

  await run('mender-artifact', ['sign', '--force', '-k', other.key, path]);
  expect((await verify({ files: [path], publicKey: other.publicKey })).artifacts[0].checks[3]).toMatchObject({
    check: 'device signature',
    made: true,
  });
  await expect(verify({ files: [path], publicKey: ours.publicKey })).rejects.toMatchObject({ code: 'VERIFY_FAILED' });

  await expect(sign({ files: [path], key: ours.key })).rejects.toThrow('signed already');
  await sign({ files: [path], key: ours.key, force: true });
  expect(await validate(path, ours.publicKey)).toBe(true);
});

test('a client with a key installs what we signed, and refuses what is not', async () => {
  const { pem, publicKey } = createKeys();
  const device = await deviceWithModules();
  await device.put(publicKey, '/etc/mender/key.pem');
  await device.sh(`echo '{"ArtifactVerifyKey": "/etc/mender/key.pem"}' >/etc/mender/mender.conf`);
  const app = ownApplication();
  const { full } = await app.release('1.0.0', statefulImages(0));
  expect(await device.install(full.path)).toMatchObject({ status: 1, output: expect.stringMatching(/signature/i) });
  await expectInstall(
    device,
    (await app.ship(statefulImages(0), ['-r'], { MENDER_SIGNING_KEY: pem })).full,
    statefulImages(0),
  );
});
