import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findBuildSources } from '../../src/builder/sources.ts';
import { inspect } from '../../src/index.ts';
import { composeFile, createApplication } from '../support/application.ts';
import { startBuilder } from '../support/builder.ts';
import { run } from '../support/programs.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';

describe.each(['classic', 'containerd'])('on the %s store', (store) => {
  let builder;
  beforeAll(async () => {
    builder = await startBuilder({ store });
  });
  afterAll(() => builder.remove());

  function createBuiltApplication(services, files, rest) {
    const app = createApplication('--module', 'deltaship');
    app.commit({ 'compose.yaml': composeFile(services, rest), ...files }, 'v1.0.0');
    return { ...app, build: (flags = [], env = {}) => app.run({}, ['--build', ...flags], { ...builder.env, ...env }) };
  }
  const recordOf = async ({ path }) => (await inspect(path)).record;

  test("it builds for the devices' platform, the same each time, and notices a stale image", async () => {
    const services = { web: { build: 'web', image: 'shop/arm:1' }, worker: 'shop/arm:1' };
    const app = createBuiltApplication(services, {
      'web/Dockerfile': 'FROM scratch\nCOPY page /\n',
      'web/page': 'one',
    });
    const ARM = ['-p', 'linux/arm/v7'];
    expect((await app.build([...ARM, '--dry-run'])).status).toBe(0);
    expect(await builder.docker('images', '-q', 'shop/arm:1')).toBe('');
    const [first, second] = [await app.build([...ARM, '--full']), await app.build([...ARM, '--full'])];
    expect(first.status, first.stderr).toBe(0);
    // The tag v1.0.0 names the same image, which is no longer what it was then.
    expect([first.delta, first.stderr]).toEqual([undefined, expect.stringContaining('has just been built anew')]);
    expect((await recordOf(second.full)).images).toEqual((await recordOf(first.full)).images);
    expect((await recordOf(first.full)).images).toHaveLength(1);

    const unbuilt = () => app.ship({}, ARM, builder.env);
    expect((await unbuilt()).json.warnings).toBeUndefined();
    writeFiles(app.root, { 'web/page': 'two' });
    expect((await unbuilt()).json.warnings).toMatchObject([{ code: 'IMAGE_STALE' }]);
    const edited = await app.build([...ARM, '--full']);
    expect(edited.json.warnings).toBeUndefined();
    expect((await recordOf(edited.full)).images).not.toEqual((await recordOf(first.full)).images);
  });

  // The rest does not depend on the store.
  if (store !== 'classic') return;

  test('it obeys the settings of a build, and keeps their values out of arguments and logs', async () => {
    const dockerfile = `FROM busybox AS wanted
ARG LISTED MAPPED FROM_ENV HOME
COPY --from=extra note /
RUN --mount=type=secret,id=renamed --mount=type=secret,id=token cat /run/secrets/token; cat /run/secrets/* | md5sum >/sum; echo "$LISTED $MAPPED $FROM_ENV" >/args
FROM scratch
`;
    const override = {
      dockerfile: 'other.Dockerfile',
      target: 'wanted',
      args: ['LISTED=a=b', 'FROM_ENV', 'UNSET', 'MAPPED=${TOKEN}', 'HOME=/nowhere'],
      labels: { shop: 'yes' },
      network: 'none',
      secrets: ['token', { source: 'key', target: 'renamed' }],
      additional_contexts: { extra: './a, b' },
    };
    const files = {
      'web/other.Dockerfile': dockerfile,
      'compose.override.yaml': `services:\n  web:\n    build: ${JSON.stringify(override)}\n`,
      'a, b/note': 'noted\n',
      'a, b/key': 'key',
    };
    const secrets = 'secrets:\n  token: { environment: TOKEN }\n  key: { file: "a, b/key" }\n';
    const inline = { build: { dockerfile_inline: 'FROM busybox\nLABEL inline=yes\n' } };
    const app = createBuiltApplication({ web: { build: 'web' }, inline }, files, secrets);
    const spy = scratchFolder();
    writeFiles(spy, {
      docker: `#!/bin/sh\necho "$@" "pat=$MENDER_PAT" >>${spy}/calls\nexec ${builder.bin}/docker "$@"\n`,
    });
    await run('chmod', ['+x', join(spy, 'docker')]);
    const env = { TOKEN: 'hunter22', FROM_ENV: 'here', MENDER_PAT: 'my-own-token', PATH: `${spy}:${process.env.PATH}` };
    const { status, stderr } = await app.build(['--no-upload', '-v'], env);
    expect(status, stderr).toBe(0);
    expect(stderr + readFileSync(join(spy, 'calls'))).not.toMatch(/hunter22|my-own-token/);
    const sum = await run('md5sum', [], { input: 'keyhunter22' });
    expect(await builder.docker('run', '--rm', '--network=none', 'shop-web', 'cat', '/note', '/args', '/sum')).toBe(
      `noted\na=b hunter22 here\n${sum}`,
    );
    expect(await builder.docker('inspect', '-f', '{{.Config.Labels}}', 'shop-web', 'shop-inline')).toBe(
      'map[shop:yes]\nmap[inline:yes]',
    );
  });

  test.each([
    ['a step that fails', { build: '.' }, {}, 'BUILD_FAILED', /no such thing/],
    ['an unknown key', { build: { contxt: '.' } }, {}, 'COMPOSE_UNSUPPORTED', /"contxt"/],
    ['an argument that is required', { build: { args: ['A=${NEEDED:?}'] } }, {}, 'COMPOSE_INVALID', /NEEDED/],
    ['no buildx', { build: '.' }, { DOCKER_CONFIG: '/nowhere' }, 'PROGRAM_MISSING', /buildx plugin/],
  ])('%s is named, and nothing is written', async (_, web, env, code, cause) => {
    const app = createBuiltApplication({ web }, { Dockerfile: 'FROM busybox\nRUN echo no such thing; exit 1\n' });
    const { json, stderr } = await app.build([], env);
    expect([json.error.code, stderr, readdirSync(app.outputDir)]).toEqual([code, expect.stringMatching(cause), []]);
  });

  test('the sources that are watched are the files that Docker copies', async () => {
    const names = [
      'a.md',
      'keep.md',
      'src/b.md',
      'src/(x)|y.js',
      'src/.hidden',
      'logs/a/b.log',
      'logs/a/keep',
      'tmp1/a',
      'tmp12/a',
      'deep/er/x.pyc',
      '#name',
    ];
    const ignored = '# comment\n*.md\n!keep.md\n/logs/\n!logs/*/keep\n  tmp?  \n**/*.pyc\n#name\n';
    const context = scratchFolder({ ...Object.fromEntries(names.map((name) => [name, ''])), '.dockerignore': ignored });
    const [output, folder] = [scratchFolder(), scratchFolder({ Dockerfile: 'FROM scratch\nCOPY . /\n' })];
    await builder.docker('buildx', 'build', '-f', join(folder, 'Dockerfile'), '--output', output, context);
    const all = (await run('find', ['.', '-type', 'f', '-printf', `${context}/%P\n`], { cwd: output })).split('\n');
    async function list(copied) {
      const sources = await findBuildSources({ context, inlineDockerfile: `FROM scratch\nCOPY ${copied} /\n` });
      return [...(await sources.listTimes()).keys()].sort();
    }
    expect(await list('.')).toEqual(all.sort());
    expect(await list('src/*.js tmp*')).toEqual([join(context, 'src/(x)|y.js'), join(context, 'tmp12/a')]);
  });
});
