import { describe, expect, test } from 'vitest';
import { readServiceImages, ship, web } from './projects.ts';

const STOCK = { replacesFolder: true };
const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 40000000\n`;

/** Gives each warning as its code, its place and the first words of its message. */
async function find(source, options) {
  const { findings } = await ship(source, options);
  return findings.map(
    ({ code, place, message }) => `${code} ${place?.file}:${place?.line} ${/^\S+( \(.*?\))?/.exec(message)[0]}`,
  );
}

describe('a variable', () => {
  test('that is set nowhere is named once, at its first line, with its services', async () => {
    const text = `${web('build: {context: ., args: {A: "${ONLY_BUILD}"}}', 'volumes: ["${DATA_ROOT}/db:/db"]', 'user: $PASSWORD')}  db:
    image: db:\${TAG:-1}
    restart: always
    command: \${PASSWORD} \${LEVEL:-info} \${EXTRA:+x} $$HOME
  idle: {image: idle, profiles: [debug], user: $UNUSED}
networks:
  default: {name: $NETWORK}
`;
    expect(await find({ 'c.yml': text })).toEqual([
      'VARIABLE_UNSET c.yml:6 DATA_ROOT (web)',
      'VARIABLE_UNSET c.yml:7 PASSWORD (web, db)',
      'VARIABLE_UNSET c.yml:14 NETWORK',
    ]);
    expect(await find({ 'c.yml': text }, { deviceVariables: ['DATA_ROOT', 'PASSWORD', 'NETWORK'] })).toEqual([]);
  });

  test.each([
    ['environment: [KEY]', {}, 'c.yml:5 KEY (web)'],
    ['environment: {KEY: }', {}, 'c.yml:5 KEY (web)'],
    ['user: ${KEY:-nobody}', {}, 'c.yml:5 KEY (web)'],
    ['env_file: a.env', { 'a.env': '# One\nA=1\n\nB=${A}${KEY}\n' }, 'a.env:4 KEY (web)'],
    ['env_file: a.env', { 'a.env': "A='${NONE}'\nKEY\n" }, 'a.env:2 KEY (web)'],
  ])('that is set only here is named, and its value is not: %s %j', async (line, files, finding) => {
    const source = { 'c.yml': web(line), ...files };
    const env = { KEY: 'hunter2' };
    expect(await find(source, { env })).toEqual([`VARIABLE_LOCAL ${finding}`]);
    expect((await ship(source, { env })).lines.join()).not.toContain('hunter2');
    expect(await find({ ...source, '.env': 'KEY=hunter2' }, { env })).toEqual([]);
  });

  test('that a line of .env lacks is named there, if the project uses that line', async () => {
    const source = { 'c.yml': web('user: $URL'), '.env': 'OTHER=$NONE\nURL=http://${HOST}/\n' };
    expect(await find(source)).toEqual(['VARIABLE_UNSET .env:2 HOST']);
  });

  test.each([
    web('user: ${KEY:?}'),
    `${web()}x-unused: \${KEY:?}\n`,
    `${web('secrets: [key]')}secrets:\n  key: {environment: KEY}\n`,
  ])('without which the project cannot start is an error, unless devices supply it: %#', async (text) => {
    const env = { KEY: 'hunter2' };
    await expect(ship({ 'c.yml': text }, { env })).rejects.toThrow(/c.yml, line \d: .*cannot start without KEY/);
    expect(await find({ 'c.yml': text }, { env, deviceVariables: ['KEY'] })).toEqual([]);
  });
});

describe('a file that does not ship', () => {
  test.each([
    ['env_file: a.env', {}, /line 5: the env_file a.env \(web\) does not exist here/],
    ['env_file: a.env', { 'a.env': 'A=1' }, /a.env \(web\) is ignored by git/],
    ['security_opt: ["seccomp=a.env"]', {}, /the seccomp profile a.env/],
  ])('is an error where no device could supply it: %s %j', async (line, files, problem) => {
    const source = { 'c.yml': web(line), ...files };
    const ignored = Object.keys(files);
    await expect(ship(source, { ...STOCK, ignored })).rejects.toThrow(problem);
    expect(await find(source, { ignored })).toEqual([expect.stringMatching(/^FILE_\w+ c.yml:5 a.env \(web\)/)]);
  });

  test('is named even if a local variable leads to it', async () => {
    const source = { 'c.yml': 'include: [$PART]', 'part.yml': web() };
    const shipping = ship(source, { env: { PART: 'part.yml' }, ignored: ['part.yml'] });
    await expect(shipping).rejects.toThrow('without part.yml, which git ignores');
  });

  test('gives one short warning, however many mounts there are', async () => {
    const services = (count, mount) =>
      `services:\n${Array.from({ length: count }, (_, n) => `  s${n}: {image: a, restart: always, volumes: ["${mount(n)}"]}\n`).join('')}`;
    const shared = { 'c.yml': services(3, () => './data:/data') };
    expect(await find(shared)).toEqual(['FILE_MISSING c.yml:2 ./data (s0, s1, s2)']);
    expect(await find(shared, { ...STOCK, renamesFolder: true })).toEqual(['MOUNT_ERASED c.yml:2 Each']);
    const { warnings } = await ship({ 'c.yml': services(20, (n) => `./data/${n}:/data`) }, STOCK);
    expect(warnings).toEqual([expect.toSatisfy((line) => line.length < 200 && line.includes('and 17 more'))]);
  });
});

test.each(['volumes: [./models:/models:ro]', 'volumes: [./models/big.onnx:/model:ro]', 'env_file: models/big.onnx'])(
  'a Git LFS pointer is refused: %s',
  async (line) => {
    const source = { 'c.yml': web(line), 'models/big.onnx': POINTER };
    await expect(ship(source)).rejects.toMatchObject({
      message: expect.stringMatching(/line 5: Git LFS .* models\/big.onnx \(web\)/),
      hint: expect.stringContaining('git lfs pull'),
    });
    expect(
      (await ship({ ...source, 'models/big.onnx': `# About\n#${POINTER.replaceAll('\n', '\n#')}` })).names,
    ).toContain('models/big.onnx');
  },
);

describe('the folder and the name of the project', () => {
  test('are written out in paths, whose files ship', async () => {
    const mounts =
      'volumes: ["${PWD}/conf:/c:ro", "$PWD/../up:/u:ro", "./${COMPOSE_PROJECT_NAME}/x:/x:ro", "/mnt/$COMPOSE_PROJECT_NAME:/m"]';
    const source = {
      'App/c.yml': web(mounts, 'env_file: ${PWD:-.}/a.env'),
      'App/conf': '',
      up: '',
      'App/app/x': '',
      'App/a.env': '',
    };
    const { names, texts, warnings } = await ship(source, { env: { PWD: '/elsewhere' } });
    expect([names, warnings]).toEqual([['_repository/up', 'a.env', 'app/x', 'conf', 'docker-compose.yml'], []]);
    expect(texts['docker-compose.yml']).toContain(
      '[./conf:/c:ro, ./_repository/up:/u:ro, ./app/x:/x:ro, "/mnt/$COMPOSE_PROJECT_NAME:/m"]',
    );
  });

  test('give an image the name that Compose gives it', async () => {
    const text = 'services: {web: {image: "${COMPOSE_PROJECT_NAME}-web"}}\n';
    expect(await readServiceImages({ 'c.yml': text })).toEqual({ web: 'shop-web' });
    expect(await readServiceImages({ 'c.yml': `name: store\n${text}` })).toEqual({ web: 'store-web' });
    const source = { 'c.yml': `name: store\n${text}`, '.env': 'COMPOSE_PROJECT_NAME=till' };
    expect(await readServiceImages(source)).toEqual({ web: 'till-web' });
  });

  test('get a warning if a device uses another name', async () => {
    expect(await find({ 'c.yml': `name: storefront\n${web()}` })).toEqual(['PROJECT_NAME_OVERRULED c.yml:1 A']);
    expect(await find({ 'c.yml': web(), '.env': '\nCOMPOSE_PROJECT_NAME=till' })).toEqual([
      'PROJECT_NAME_OVERRULED .env:2 A',
    ]);
    expect(await find({ 'c.yml': `name: shop\n${web()}` })).toEqual([]);
  });
});

test('.env may have Windows-1252 in its comments, but not in a value', async () => {
  const source = (env) => ({ 'c.yml': 'services: {web: {image: "web:${TAG}"}}', '.env': Buffer.from(env, 'latin1') });
  expect(await readServiceImages(source('# Café\r\nTAG=1 # é\r\n'))).toEqual({ web: 'web:1' });
  await expect(readServiceImages(source('TAG=1\nA="a #é"'))).rejects.toMatchObject({ code: 'ENCODING_INVALID' });
});

test('an image with an empty variable names its service, unless something else supplies it', async () => {
  const source = { 'c.yml': web().replace('web:1', '${REGISTRY}/web:1'), '.env': 'REGISTRY=' };
  await expect(ship(source, { suppliedImages: [] })).rejects.toThrow(
    /line 3: .* service "web" has a variable that is empty/,
  );
  expect(await find(source)).toEqual([]);
});
