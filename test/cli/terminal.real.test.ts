import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { createProject } from '../setup/project.ts';
import { CLI } from '../support/application.ts';
import { addRemote } from '../support/repository.ts';

/** Runs the command on a real terminal, and types each answer once its question has appeared. */
async function converse(project, args, dialogue, env = {}) {
  const child = spawn('script', ['-qec', `"${process.execPath}" "${CLI}" ${args}`, '/dev/null'], {
    cwd: project.root,
    env: { ...process.env, ...project.env, TERM: 'xterm', ...env },
  });
  onTestFinished(() => void child.kill());
  const closed = once(child, 'close');
  let screen = '';
  child.stdout.on('data', (chunk) => (screen += chunk));
  let from = 0;
  for (const [question, answer] of dialogue) {
    await expect.poll(() => screen.slice(from), { timeout: 60_000 }).toContain(question);
    from = screen.length;
    child.stdin.write(answer);
  }
  return { status: (await closed)[0], screen };
}

test('init asks at a terminal, and Ctrl-C leaves no file', async () => {
  const project = await createProject();
  const stopped = await converse(project, 'init', [['each release?', '\x03']], { MENDER_PAT: '' });
  expect([stopped.status, project.git('status', '--porcelain')]).toEqual([1, '']);
  const dialogue = [
    ['each release?', 'all\r'],
    ['Which platform', 'aarch64\r'],
    ['Which device type', 'pi\r'],
  ];
  expect((await converse(project, 'init', dialogue, { MENDER_PAT: '' })).status).toBe(0);
  expect(project.settings()).toMatchObject({ 'all-devices': true, platform: 'linux/arm64', 'device-type': ['pi'] });
});

test('tag asks for the bump at a terminal', async () => {
  const project = await createProject();
  project.commit({}, 'v1.2.3');
  project.commit({ file: 'new' });
  const remote = addRemote(project);
  const dialogue = [
    ['--bump', 'minor\r'],
    ['Tag v1.3.0', 'y\r'],
  ];
  expect((await converse(project, 'tag', dialogue)).status).toBe(0);
  expect(remote.git('tag')).toBe('v1.2.3\nv1.3.0');
});
