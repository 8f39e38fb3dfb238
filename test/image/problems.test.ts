import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parsePlatform } from '../../src/image/platform.ts';
import { findImageProblems } from '../../src/image/problems.ts';
import { addImage, addIndex, archiveFiles, imageOf, layerOf, writeImageArchive, writeTar } from '../support/images.ts';
import { startRegistryDouble } from '../support/registry-double.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startEngine } from './engine-double.ts';
import { expectFailure, expectImage, sampleImage, startJob } from './job.ts';

function elf(machine) {
  const header = Buffer.alloc(64);
  header.write('\x7fELF\x02\x01', 'latin1');
  header.writeUInt16LE(machine, 18);
  return header;
}

const [x86, arm, arm64] = [elf(62), elf(40), elf(183)];
const link = (linkTarget) => ({ linkTarget });
const label = 'The image of web';
const scratchTar = () => join(scratchFolder(), 'file.tar');

/** Checks an arm64 image with these layers, of which those at the positions `loaded` are in the store. */
async function check(layers, config, { use, device = 'arm64', loaded = layers.keys() } = {}) {
  const tars = await Promise.all(layers.map(async (files) => readFileSync(await writeTar(scratchTar(), files))));
  const job = startJob();
  const archive = await writeImageArchive(scratchTar(), imageOf(tars, { platform: 'linux/arm64', config }));
  const image = await job.open(archive, 'arm64');
  for (const position of loaded) await image.layers[position].load();
  const stored = job.stored();
  const problems = await findImageProblems(image, parsePlatform(device), { label, ...use });
  expect(job.stored()).toEqual(stored);
  return problems.map(({ code, message }) => `${code} ${message}`);
}

const wrong = (path, target = 'x86-64') => [
  `IMAGE_WRONG_PROGRAM ${label} starts "${path}", a program for ${target}, which a linux/arm64 device cannot run.`,
];

test.each([
  ['its command', [{ app: x86 }], { Cmd: ['/app'] }, '/app'],
  ['its entrypoint', [{ app: x86 }], { Entrypoint: ['/app'], Cmd: ['serve'] }, '/app'],
  ['a lower layer', [{ 'usr/bin/app': x86 }, { other: arm64 }], { Cmd: ['app'] }, '/usr/bin/app'],
  ['an upper layer', [{ app: arm64 }, { app: x86 }], { Cmd: ['/app'] }, '/app'],
  ['its own PATH', [{ 'opt/app': x86, 'bin/app': arm64 }], { Cmd: ['app'], Env: ['PATH=/opt:/bin'] }, '/opt/app'],
  ['its working folder', [{ 'srv/app': x86 }], { Cmd: ['./app'], WorkingDir: '/srv' }, '/srv/app'],
  ['links', [{ bin: link('usr/bin'), 'usr/bin/app': link('../../real'), real: x86 }], { Cmd: ['/bin/app'] }, '/real'],
  ['the shell form', [{ 'bin/sh': arm64, app: x86 }], { Cmd: ['/bin/sh', '-c', 'A=1 exec /app -v'] }, '/app'],
  ['an interpreter', [{ run: '#!/usr/bin/env node\n', 'bin/node': x86 }], { Cmd: ['/run'] }, '/bin/node'],
  ['an entrypoint script', [{ run: '#!/bin/sh\n', app: x86 }], { Entrypoint: ['/run'], Cmd: ['/app'] }, '/app'],
  ['an init', [{ tini: arm64, app: x86 }], { Entrypoint: ['/tini', '--'], Cmd: ['/app'] }, '/app'],
])('finds an x86-64 program through %s', async (_, layers, config, path) => {
  expect(await check(layers, config)).toEqual(wrong(path));
});

test.each([
  ['macOS', Buffer.from('cffaedfe0c000001', 'hex')],
  ['Windows', Buffer.from('4d5a9000', 'hex')],
])('finds a program for %s', async (target, app) => {
  expect(await check([{ app }], { Cmd: ['/app'] })).toEqual(wrong('/app', target));
});

test.each([
  ['the right program', [{ app: arm64, tool: x86 }], { Cmd: ['/app'] }],
  ['a 32-bit program of the family', [{ app: arm }], { Cmd: ['/app'] }],
  ['a program that was replaced', [{ app: x86 }, { app: arm64 }], { Cmd: ['/app'] }],
  ['a program that was removed', [{ 'sbin/app': x86, 'bin/app': arm64 }, { 'sbin/.wh.app': '' }], { Cmd: ['app'] }],
  ['a folder that was emptied', [{ 'sbin/app': x86, 'bin/app': arm64 }, { 'sbin/.wh..wh..opq': '' }], { Cmd: ['app'] }],
  ['an emulator', [{ box64: arm64, app: x86 }], { Entrypoint: ['/box64'], Cmd: ['/app'] }],
  ['a loop of links', [{ app: link('app') }], { Cmd: ['/app'] }],
  ['a script that is its own interpreter', [{ app: '#!/app\n' }], { Cmd: ['/app'] }],
  ['an empty file', [{ app: '' }], { Cmd: ['/app'] }],
  ['no command', [{ app: x86 }], null],
])('finds no fault in %s', async (_, layers, config) => expect(await check(layers, config)).toEqual([]));

test("goes by the service's own entrypoint and command", async () => {
  const layers = [{ good: arm64, bad: x86, run: '#!/good\n' }];
  expect(await check(layers, { Cmd: ['/good'] }, { use: { command: ['/bad'] } })).toEqual(wrong('/bad'));
  expect(await check(layers, { Cmd: ['/bad'] }, { use: { entrypoint: ['/run'] } })).toEqual([]);
});

test('judges only what the loaded layers prove', async () => {
  const layers = [{ app: x86 }, { app: x86, other: '' }];
  expect(await check(layers, { Cmd: ['/app'] }, { loaded: [1] })).toEqual(wrong('/app'));
  expect(await check(layers, { Cmd: ['/app'] }, { loaded: [0] })).toEqual([]);
});

test("reads a real program's header", async () => {
  const layers = [{ app: readFileSync(process.execPath).subarray(0, 4096) }];
  const isRunnable = async (device) => (await check(layers, { Cmd: ['/app'] }, { device })).length === 0;
  expect([await isRunnable(process.arch), await isRunnable('s390x')]).toEqual([process.platform === 'linux', false]);
});

test.each([
  [125, []],
  [130, [expect.stringMatching(/^IMAGE_TOO_MANY_LAYERS .* has 130 layers/)]],
])('counts %i layers without loading one', async (count, expected) => {
  const layers = Array.from({ length: count }, (_, position) => ({ [position]: '' }));
  expect(await check(layers, {}, { loaded: [] })).toEqual(expected);
});

describe.each([
  ['/', 'no operating system and no architecture'],
  ['linux/', 'no architecture'],
  ['linux', 'no architecture'],
  ['/arm64', 'no operating system'],
])('an image for the platform %j', (platform, lack) => {
  const image = imageOf([layerOf({ app: 'x' })], { platform });

  async function expectTaken(found) {
    await expectImage(found, image);
    expect(await findImageProblems(found, parsePlatform('linux/arm64'), { label })).toMatchObject([
      { code: 'IMAGE_PLATFORM_BLANK', message: `${label} names ${lack}, and is taken to be for linux/arm64.` },
    ]);
  }

  test.each(['legacy', 'oci'])('is taken from a %s archive, with a warning', async (layout) => {
    await expectTaken(await startJob().open(await writeImageArchive(scratchTar(), image, { layout }), 'arm64'));
  });

  test('is taken from a registry or an engine, with a warning', async () => {
    const registry = await startRegistryDouble();
    onTestFinished(registry.stop);
    registry.add('web:1', image);
    const DOCKER_HOST = await startEngine({ image, files: archiveFiles([{ image }]) });
    const job = startJob({ env: { DOCKER_HOST } });
    await expectTaken(await job.pull(`${registry.host}/web:1`, 'arm64'));
    await expectTaken(await job.find(`${registry.host}/local:1`, 'arm64'));
  });
});

test('an index entry with a blank platform is judged by its configuration, and is no stand-in for a missing one', async () => {
  const registry = await startRegistryDouble();
  onTestFinished(registry.stop);
  const images = [sampleImage('blank', '/'), sampleImage('arm', 'linux/arm64')];
  const entries = images.map((one) => ({ ...addImage(registry.blobs, one), platform: { os: '', architecture: '' } }));
  registry.tags.set('web:1', addIndex(registry.blobs, entries).digest);
  await expectImage(await startJob().pull(`${registry.host}/web:1`, 'arm64'), images[1]);
  await expectFailure(
    startJob().pull(`${registry.host}/web:1`),
    'PLATFORM_MISMATCH',
    'It has (none)/(none), linux/arm64.',
  );
});
