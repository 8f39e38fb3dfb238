import { createPrivateKey } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import semver from 'semver';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isSignedBy, readPublicKey, readSigningKey, signManifest } from '../../src/artifact/signature.ts';
import { COMMANDS } from '../../src/cli/commands.ts';
import { configuredDefaults } from '../../src/cli/inputs.ts';
import { parseCommandLine } from '../../src/cli/parse.ts';
import { withEnvFiles, withoutVariable } from '../../src/compose/dotenv.ts';
import { interpolate, literal } from '../../src/compose/interpolate.ts';
import { loadConfig } from '../../src/config/config.ts';
import { parseConfig, parseManifest } from '../../src/image/documents.ts';
import { formatPlatform, parsePlatform } from '../../src/image/platform.ts';
import { parseChallenge } from '../../src/image/registry/challenge.ts';
import { findCredentials, secretsOf } from '../../src/image/registry/credentials.ts';
import { parseRolloutPolicy } from '../../src/rollout/policy.ts';
import { parseTarget } from '../../src/rollout/target.ts';
import { compareVersions, isNewerRelease, parseVersion } from '../../src/version/version.ts';
import { findVersionFile } from '../../src/version/version-file.ts';
import { testContext } from '../support/context.ts';
import { addImage, imageOf, layerOf } from '../support/images.ts';
import { createKeys } from '../support/keys.ts';
import { mutatedBytes, mutatedJson, mutatedText, rightOrRefused } from '../support/mutations.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test('a mutated platform is one that reads back the same', () =>
  rightOrRefused(
    mutatedText(['linux/arm/v7', 'aarch64', 'linux/amd64/v2', 'armv6l'], ['v8', '.0', 'arm']),
    500,
    (text) => {
      const platform = parsePlatform(text);
      expect(parsePlatform(formatPlatform(platform))).toEqual(platform);
    },
  ));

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
    expect(context.secrets).toEqual(secretsOf(found ?? {}));
  });
});

test('a mutated manifest, index or configuration holds only what was written', async () => {
  const blobs = new Map();
  const image = imageOf([layerOf({ a: 'a' })]);
  const entry = addImage(blobs, image);
  const manifests = fc.oneof(mutatedJson(JSON.parse(blobs.get(entry.digest))), mutatedJson({ manifests: [entry] }));
  const written = (text) => JSON.parse(text.toWellFormed().replace(/^\ufeff/, ''));
  await rightOrRefused(manifests, 300, (text) => {
    const { manifests: entries, ...manifest } = parseManifest(Buffer.from(text), 'It');
    expect(written(text)).toMatchObject(manifest);
    // An index entry with a digest of an unknown kind is passed over.
    if (entries?.length) expect(written(text).manifests).toMatchObject(entries);
  });
  await rightOrRefused(mutatedJson(JSON.parse(image.config)), 200, (text) => {
    expect(parseConfig(Buffer.from(text), 'It').diffIds).toEqual(written(text).rootfs.diff_ids ?? []);
  });
});

test('a mutated template names what it lacks, and its literal form is itself', () => {
  const variables = new Map([['A', 'a']]);
  return rightOrRefused(mutatedText(['$A ${A:+${U:-x}} $$ ${U:?no} ${U-{b}}'], ['${', ':-']), 500, (template) => {
    const { used, unset, required } = interpolate(template, variables);
    expect(used).toEqual(expect.arrayContaining([...unset, ...required]));
    expect(unset).not.toContain('A');
    expect(interpolate(literal(template), variables)).toMatchObject({ text: template, used: [], malformed: false });
  });
});

test('a mutated .env never overrides the environment, and can lose a variable', () => {
  const sample = `# note\nexport A = 1 # one\nB="x\\n\\"$A"\nGONE='$A'\nD: a#b\nBARE\nOUTER=lost\n`;
  return rightOrRefused(mutatedText([sample], ['export ', '${', '\\0101']), 500, (text) => {
    const file = { path: '.env', label: '.env', text };
    expect(withEnvFiles(new Map([['OUTER', 'won']]), [file]).get('OUTER')).toBe('won');
    expect(withEnvFiles(new Map(), [{ ...file, text: withoutVariable(file, 'GONE') }]).has('GONE')).toBe(false);
  });
});

test('a mutated version is one that can be compared', () =>
  rightOrRefused(
    mutatedText(['v1.2.3', '1.0.0-rc.1+b', '2026.04.19-14', '1.0.0+abcdef0+12345678'], ['+']),
    500,
    (text) => {
      expect(isNewerRelease(text, text)).toBe(false);
      const version = parseVersion(text);
      if (!version) return;
      expect(compareVersions(version, parseVersion(version.text))).toBe(0);
      if (version.kind !== 'timestamp') expect(semver.valid(version.text)).not.toBeNull();
    },
  ));

test('a mutated VERSION file gives a version with nothing around it', () => {
  const samples = [Buffer.from('v1.2.3\r\n'), Buffer.from('\ufeff1.2.3-rc.1\n', 'utf16le')];
  return rightOrRefused(mutatedBytes(...samples), 200, async (bytes) => {
    saved('VERSION', bytes);
    expect((await findVersionFile(folder, folder)).version.text).toMatch(/^\d[\w.+-]+$/);
  });
});

test('a mutated deltaship.yaml gives values of the right types', () => {
  const sample = `format: 1
components:
  web: &web {repository: ., images: [shop/web]}
  db:
    <<: *web
lts: [3.10]
ship:
  device-type: [one, two]
  service-file: web web.tar
  output-dir: out
  no-delta: true
`;
  const ship = COMMANDS.find(({ name }) => name === 'ship');
  return rightOrRefused(
    mutatedText([sample], ['*web', '&web ', '<<: ', '? ', '- ', '---\n', '!!set ']),
    200,
    async (text) => {
      const config = saved('deltaship.yaml', text);
      const { lts = [], components = {} } = await loadConfig({ config });
      const { deviceTypes = [] } = await configuredDefaults(ship, { config });
      const names = [...lts, ...deviceTypes, ...Object.values(components).flatMap(({ images = [] }) => images)];
      expect(names.filter((name) => typeof name !== 'string')).toEqual([]);
    },
  );
});

test('a mutated key can sign or check', async () => {
  const keys = [createKeys('ec', 'sec1'), createKeys('ec', 'pkcs8'), createKeys('rsa', 'pkcs1')];
  const manifest = Buffer.from('manifest');
  await rightOrRefused(mutatedText(keys.map(({ pem }) => pem)), 150, async (pem) => {
    const key = await readSigningKey({ key: saved('key.pem', pem) }, testContext());
    expect(isSignedBy(manifest, signManifest(manifest, key), key)).toBe(true);
  });
  await rightOrRefused(mutatedText(keys.map(({ publicKey }) => readFileSync(publicKey, 'utf8'))), 100, async (pem) => {
    expect(isSignedBy(manifest, btoa(pem.length), await readPublicKey(saved('key.pem', pem)))).toBe(false);
  });
});

test('a key whose private and public halves differ is refused', async () => {
  const [own, other] = [createKeys(), createKeys()].map(({ pem }) =>
    createPrivateKey(pem).export({ type: 'sec1', format: 'der' }),
  );
  const der = Buffer.concat([own.subarray(0, -64), other.subarray(-64)]);
  const pem = `-----BEGIN EC PRIVATE KEY-----\n${der.toString('base64')}\n-----END EC PRIVATE KEY-----\n`;
  await expect(readSigningKey({ key: saved('key.pem', pem) }, testContext())).rejects.toMatchObject({
    code: 'KEY_INVALID',
  });
});

test('a mutated --filter holds only what was written', () =>
  rightOrRefused(mutatedText(['tags:site=oslo|bergen', 'kernel != 6']), 500, (text) => {
    const [{ attribute, value, type }] = parseTarget({ filters: [text] }).filters;
    for (const part of [attribute, ...value, type === '$nin' ? '!=' : '=']) expect(text).toContain(part);
  }));

test('mutated --waves and --max-failures give whole numbers of devices', () =>
  rightOrRefused(fc.tuple(mutatedText(['1,10%,100%']), mutatedText(['2.5%'])), 500, ([waves, maxFailures]) => {
    const policy = parseRolloutPolicy({ waves, maxFailures }, {});
    for (const amount of policy.waves) expect(Number.isInteger(amount(240)) && amount(240) >= 0).toBe(true);
    expect(policy.waves.at(-1)(240)).toBe(240);
    expect(policy.maxFailures(240)).toBeGreaterThanOrEqual(0);
  }));

test('a mutated command line gives only options that its command has', () => {
  for (const stream of [process.stdout, process.stderr]) vi.spyOn(stream, 'write').mockReturnValue(true);
  onTestFinished(() => vi.restoreAllMocks());
  const examples = COMMANDS.map(({ example }) => example.replace(/^deltaship /, ''));
  const pieces = [' -- ', ' -f ', ' -i a ', ' --delta ', ' false ', ' --no-', ' -vv ', ' --json=', ' help ', ' -h '];
  return rightOrRefused(mutatedText(examples, pieces), 300, (line) => {
    const invocation = parseCommandLine(line.replaceAll('\0', '').split(' '), '1.0.0');
    if (!invocation) return expect(line).toMatch(/help|-\w*h|--version/);
    const { flags, operands } = invocation.command;
    const known = [...Object.keys(flags), ...operands.map(({ key }) => key)];
    expect(known).toEqual(expect.arrayContaining(Object.keys(invocation.options)));
  });
});
