import { expect, test } from 'vitest';
import { ship, web } from './projects.ts';

test('a service that reads COMPOSE_PROFILES is named only if a device gives it another value', async () => {
  const source = {
    'c.yml': web('profiles: [a, b]', 'environment: [COMPOSE_PROFILES]'),
    '.env': 'COMPOSE_PROFILES=a\n',
  };
  expect((await ship(source, { profiles: ['b'] })).findings).toMatchObject([
    { code: 'VARIABLE_LOCAL', place: { line: 6 }, message: expect.stringContaining('names the chosen profiles') },
  ]);
  expect((await ship(source, { env: { COMPOSE_PROFILES: 'b' } })).findings).toEqual([]);
});

test.each(['${DATA}:/data', '/data:${DATA}:ro', '/data:/data:${DATA}', '${DATA}', '${DATA}:/data${FLAGS}'])(
  'the mount %s is refused, as Compose stops at an empty part',
  async (mount) => {
    const source = { 'c.yml': web(`volumes: ["${mount}"]`) };
    await expect(ship(source)).rejects.toThrow('line 5: the project cannot start without DATA (web)');
    await expect(ship(source, { env: { DATA: '/srv' } })).rejects.toThrow('without DATA');
    await ship(source, { deviceVariables: ['DATA'] });
  },
);

test('a part of a mount is not empty if a device supplies one of its variables', async () => {
  const { findings } = await ship({ 'c.yml': web('volumes: ["${ROOT}${SUB}:/data"]') }, { deviceVariables: ['ROOT'] });
  expect(findings).toMatchObject([{ code: 'VARIABLE_UNSET', message: expect.stringMatching(/^SUB/) }]);
});

test('another project name is not said to rename a volume that has its own', async () => {
  const { findings } = await ship({ 'c.yml': `name: other\n${web()}volumes:\n  data: {name: data}\n` });
  expect(findings[0].message).toContain('volumes and networks with no `name` of their own');
});

test('a service that another waits to finish needs no restart policy', async () => {
  const text = `${web('depends_on: {init: {condition: service_completed_successfully}}')}  init: {image: init}\n`;
  expect((await ship({ 'c.yml': text })).findings).toEqual([]);
  const { findings } = await ship({ 'c.yml': text.replace('completed_successfully', 'started') });
  expect(findings).toMatchObject([{ code: 'NO_RESTART_POLICY', hint: expect.stringContaining('restart: "no"') }]);
});

test('a missing mount is not said to need a file, as Docker makes a folder for it', async () => {
  const { findings } = await ship({ 'c.yml': web('volumes: [./logs:/logs]') });
  expect(findings[0].message).toBe(
    './logs (web) does not exist here, so it is an empty folder unless the device has it.',
  );
  const strict = await ship({ 'c.yml': web('volumes: [{type: bind, source: ./logs, target: /logs}]') });
  expect(strict.findings[0].message).toContain('the device must supply it');
});

test('a missing path that starts from another folder says where it was looked for', async () => {
  const { findings } = await ship({
    'c.yml': 'services:\n  web:\n    extends: {file: base/c.yml, service: web}\n',
    'base/c.yml': web('volumes: [./conf:/conf]'),
    'conf/a': '',
  });
  expect(findings).toMatchObject([{ code: 'FILE_MISSING', hint: 'Check the path, which leads to base/conf.' }]);
});

test('an included file that reads the same .env sees it as it ships', async () => {
  const source = {
    'c.yml': 'include: [web.yml]\n',
    'web.yml': web('environment: [COMPOSE_FILE]'),
    '.env': 'COMPOSE_FILE=c.yml\nA=1\n',
  };
  const { texts, findings } = await ship(source);
  expect(texts['.env']).toBe('A=1\n');
  expect(findings.map(({ code }) => code)).toEqual(['VARIABLE_LOCAL', 'COMPOSE_VARIABLE_UNUSED']);
});

test.each(['*base', '{<<: *base}'])('a !reset that is reached through %s is named', async (use) => {
  const text = `${web()}  a: &base {extends: web, volumes: !reset null}\n`;
  expect((await ship({ 'c.yml': text })).findings).toEqual([]);
  const { findings } = await ship({ 'c.yml': `${text}  b: ${use}\n` });
  expect(findings).toMatchObject([{ code: 'RESET_IN_ALIAS', place: { line: 6 } }]);
});
