import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { debian13Program } from '../support/debian13.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ship } from './projects.ts';

const START = 'services:\n  web:\n    image: web:new\n    restart: always\n';
const compose = await debian13Program('docker-compose', '/usr/libexec/docker/cli-plugins/docker-compose');

async function readWithCompose(text) {
  const options = { cwd: scratchFolder({ 'compose.yaml': text }), env: {} };
  return JSON.parse(await run(compose, ['-p', 'shop', 'config', '--format', 'json'], options));
}

test.each([
  'command: "one\n    two"',
  'command: "one\n\ntwo\\\n\tthree"',
  "user: 'it''s\n  two'",
  'command: [a,\n    b\n    ]',
  'command: [\n a b,\nc\n d, # it\'s "e\n]',
  'labels: {\n    a: b,\n    c: "d\n  e"\n  }',
  'command:\n    - "a\n    b"\n    - it\'s [plain',
  'command: "x"#note',
  'command: [a]#note\n    user: "b"#note',
  'command: [#one\n      a#b,#two\n      "c"#three\n]',
  'hostname: |#note\n      "b\n    user: "c"#note',
  'command: [cat, -, x, -]',
  'labels: {a: -}',
  'user: &name a\n    labels:\n      *name: b',
])('%j ships as YAML that means the same to Compose, and to a strict reader', async (lines) => {
  const text = `${START}    ${lines}\n`;
  const shipped = (await ship({ 'compose.yaml': text })).texts['compose.yaml'];
  const wanted = await readWithCompose(text);
  expect(await readWithCompose(shipped)).toEqual(wanted);
  expect(await readWithCompose(JSON.stringify(parse(shipped)))).toEqual(wanted);
  expect(shipped.split('\n')).toHaveLength(text.split('\n').length);
});

test.each([
  ['command: "never closed\n    user: "a"', 5],
  ['command: [a,\n    b]\n    user: a: b', 7],
])('%j is refused at the line of its fault', async (lines, line) => {
  const text = `${START}    ${lines}\n`;
  await expect(readWithCompose(text)).rejects.toThrow();
  await expect(ship({ 'compose.yaml': text })).rejects.toThrow(`line ${line}:`);
});
