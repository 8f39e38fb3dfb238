// Follows pages of the manual as a reader would. A `console` block is commands, each after "$ ", with what they print.
// With WRITE_MANUAL=1, what they printed goes into the page. Otherwise it must be there, but for ids and sizes.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { startBuilder } from './builder.ts';
import { bootDevice } from './device.ts';
import { installCommand, userEnv, withoutOurNode } from './installed.ts';
import { startMenderServer } from './mender/server.ts';
import { connectClient } from './mender-client.ts';
import { attempt } from './programs.ts';
import { createRepository } from './repository.ts';

const CONSOLE_BLOCK = /^```console\n([^]*?)^```/gm;
const FILE_BLOCK = /^<!-- file: (\S+) -->\n```\w*\n([^]*?)^```/gm;
const PATIENCE = { timeout: 120_000, interval: 100 };

/** Takes out what differs from run to run. A line that only counts unfinished devices depends on how fast they are. */
function generalize(text) {
  return text
    .replace(/^.*: \d+ unfinished\.\n/gm, '')
    .replace(/\d{4}-\d\d-\d\d[T ][\d:.]+Z?/g, 'TIME')
    .replace(/\b(?=[0-9a-f-]*\d|[a-f]{7,})[0-9a-f][0-9a-f-]{6,}(?![0-9a-z])/g, 'ID')
    .replace(/[\d.]+ ([kM]?B)\b/g, 'SIZE $1')
    .replace(/ +/g, ' ');
}

/** A reader's world: the installed command, Docker, a server, and one device with Mender's client and none of our things. */
async function startWalkthrough(source) {
  const server = await startMenderServer({ acceptInto: 'kiosks' });
  onTestFinished(() => server.stop());
  const [bin, builder, device] = await Promise.all([installCommand(source), startBuilder(), bootDevice()]);
  onTestFinished(() => Promise.all([builder.remove(), device.remove()]));
  await device.sh('echo kiosk-1 >/etc/hostname');
  const inventoryScripts = ['provides', 'update-modules', 'hostinfo'];
  await (await connectClient(device, [server.url, server.storageUrl], { serial: 'one', inventoryScripts }))();
  const inventory = () => [...server.devices.values()][0]?.inventory ?? {};
  await expect.poll(inventory, PATIENCE).toMatchObject({ hostname: 'kiosk-1' });

  const repository = createRepository();
  const env = {
    ...userEnv,
    ...builder.env,
    PATH: `${bin}:${withoutOurNode(builder.env.PATH)}`,
    DELTASHIP_POLL_MS: '300',
  };
  const asInPage = [
    [server.url, 'https://mender.example.com'],
    [server.token, 'YOUR-TOKEN'],
    [repository.root, '/home/you/shop'],
  ];
  const exports = [];

  async function runCommand(shown) {
    const command = asInPage.reduce((text, [real, example]) => text.replaceAll(example, real), shown);
    if (command.startsWith('export ')) exports.push(command);
    const script = `exec 2>&1\n${[...exports, command].join('\n')}`;
    const reports = server.requests.length;
    const { status, stdout } = await attempt('sh', ['-c', script], { cwd: repository.root, env });
    expect(status, `${shown}\n${stdout}`).toBe(0);
    // A reader is slower than this, so the device has sent its inventory by their next command.
    const countReports = () => server.requests.filter(({ path }) => path.endsWith('/device/attributes')).length;
    const before = countReports();
    if (server.requests.length > reports) await expect.poll(countReports, PATIENCE).toBeGreaterThan(before);
    return asInPage.reduce((text, [real, example]) => text.replaceAll(real, example), stdout).replace(/^\n/, '');
  }

  return {
    server,
    device,
    repository,
    /** Commits the files that a page shows, if any, and runs its commands. `before` may act ahead of each. */
    async follow(page, before = () => {}) {
      const text = readFileSync(page, 'utf8');
      const files = Object.fromEntries([...text.matchAll(FILE_BLOCK)].map(([, name, content]) => [name, content]));
      if (Object.keys(files).length > 0) repository.commit(files);
      const transcripts = [];
      for (const [, block] of text.matchAll(CONSOLE_BLOCK)) {
        let transcript = '';
        for (const [, command] of block.matchAll(/^\$ (.*)/gm)) {
          await before(command);
          transcript += `$ ${command}\n${await runCommand(command)}`;
        }
        if (!process.env.WRITE_MANUAL) expect(generalize(transcript)).toBe(generalize(block));
        transcripts.push(transcript);
      }
      expect(transcripts).not.toEqual([]);
      if (process.env.WRITE_MANUAL)
        writeFileSync(
          page,
          text.replace(CONSOLE_BLOCK, () => `\`\`\`console\n${transcripts.shift()}\`\`\``),
        );
    },
  };
}

/** Follows the first pages of the manual, and checks what the device serves after each. */
export async function followManual(source) {
  const { server, device, follow } = await startWalkthrough(source);
  const served = () => device.sh('busybox wget -qO- http://127.0.0.1:8080');
  const lastArtifact = () => server.artifacts.find(({ name }) => name === server.deployments.at(-1).artifact);

  await follow('docs/getting-started.md');
  expect(await served()).toBe('Welcome to the new shop');
  expect(lastArtifact()).toMatchObject({
    name: 'shop-1.1.0-from-1.0.0_m3',
    size: expect.toSatisfy((size) => size < 12_000),
  });

  const [{ inventory }] = server.devices.values();
  const second = { id: 'fffe7c41-9b0d-4e55-8a3c-52d1f06b7e19', group: 'kiosks', offline: true };
  server.addDevice({ ...second, attributes: { ...inventory, hostname: 'kiosk-2' } });
  const meanwhile = [];
  await follow('docs/rolling-back.md', async (command) => {
    if (command === 'deltaship status')
      await expect.poll(() => server.deployments.at(-1).statistics, PATIENCE).toMatchObject({ success: 1 });
    if (command === 'deltaship rollback') meanwhile.push(await served());
  });
  expect([...meanwhile, await served()]).toEqual(['Closed for good', 'Welcome to the new shop']);

  await follow('docs/edit-loop.md');
  expect(await served()).toBe('Welcome to the best shop');
}
