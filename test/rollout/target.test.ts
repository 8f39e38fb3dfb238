import { describe, expect, test } from 'vitest';
import { deploy, listDevices, plan } from '../../src/index.ts';
import { parseTarget } from '../../src/rollout/target.ts';
import { runAction } from '../support/action.ts';
import { deltaship } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { scratchFolder } from '../support/scratch.ts';

async function createTargets(devices) {
  const fleet = await createFleet();
  for (const [id, settings] of Object.entries(devices)) fleet.addDevices(1, undefined, { id, ...settings });
  const context = testContext(fleet.env);
  const list = async (options) => (await listDevices(options, context)).map(({ id }) => id);
  return { ...fleet, list, warnings: context.warnings };
}
const refusal = (code, text) => ({ code, message: expect.stringContaining(text) });

test('the JSON of a target, which keys the cache, stays as it was released', () => {
  expect(JSON.stringify(parseTarget({ deviceGroup: 'g', devices: ['b, a'], filters: ['cores!=4'] }))).toBe(
    '{"group":"g","devices":["a","b"],"filters":[{"scope":"inventory","attribute":"cores","type":"$nin","value":["4"]}]}',
  );
});

describe('an empty value', () => {
  test.each([
    { deviceGroup: '' },
    { deviceGroup: ' ' },
    { devices: [] },
    { devices: [''] },
    { devices: ['a', ' , '] },
    { filters: [''] },
    { filters: ['a=|'] },
    { filters: ['a!=b|'] },
    { filters: ['tags:!=b'] },
  ])('is refused in %j', (options) => {
    const parse = () => parseTarget({ deviceGroup: 'prod', filters: ['a=b'], ...options });
    expect(parse).toThrow(expect.objectContaining({ code: 'USAGE' }));
  });

  test('is wrong usage on the command line, in deltaship.yaml and in the action', async () => {
    const { env, cli, server } = await createTargets({ a: {} });
    expect((await cli('devices', '-g', 'fleet', '--device', '')).status).toBe(2);
    for (const line of ['device: []', 'filter: [a=b, " "]']) {
      const cwd = scratchFolder({ 'deltaship.yaml': `ship:\n  device-group: fleet\n  ${line}\n` });
      const result = await deltaship(['plan'], { cwd, env });
      expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('has an empty value') });
    }
    for (const inputs of [{ device: '[""]' }, { filter: '[]' }, { device: ' \n' }]) {
      const { stdout } = await runAction(scratchFolder(), { 'device-group': 'fleet', ...inputs }, env);
      expect(stdout).toContain('has an empty value');
    }
    expect(server.requests).toEqual([]);
  });
});

test('a named device that is not in the target is an error that says why, unless only a filter leaves it out', async () => {
  const { list, warnings } = await createTargets({
    a: { attributes: { release: 'old' } },
    done: { attributes: { release: 'new' } },
    lab: { group: 'lab' },
    out: { status: 'rejected' },
  });
  const beside = (id) => list({ deviceGroup: 'fleet', devices: ['a', id], filters: ['release=old'] });
  await expect(list({ devices: ['a', 'x'] })).rejects.toMatchObject(refusal('TARGET_EMPTY', 'x is unknown'));
  await expect(beside('x')).rejects.toMatchObject(refusal('USAGE', 'x is unknown'));
  await expect(beside('out')).rejects.toMatchObject(refusal('USAGE', 'out is not accepted (rejected)'));
  await expect(beside('lab')).rejects.toMatchObject(refusal('USAGE', 'lab is not in the group "fleet"'));
  expect(await beside('done')).toEqual(['a']);
  expect(warnings).toEqual([expect.stringContaining('left out by --filter: done')]);
});

describe('a filter', () => {
  test.each([
    ['site!=clinic', 'USAGE', 'tags:site?'],
    ['site=clinic', 'TARGET_EMPTY', 'tags:site?'],
    ['tag:site!=clinic', 'USAGE', 'tags:site?'],
    ['tags:stie!=clinic', 'USAGE', 'tags:site?'],
    ['device-type!=pi', 'USAGE', 'inventory:device_type?'],
    ['colour!=red', 'USAGE', 'would leave no device out'],
  ])('%s names no attribute, and is refused', async (filter, code, text) => {
    const { list } = await createTargets({ a: {}, b: { tags: { site: 'clinic' } } });
    await expect(list({ filters: [filter] })).rejects.toMatchObject(refusal(code, text));
  });

  test('needs a scope where it would let in a device that has the value as a tag', async () => {
    const { list, warnings } = await createTargets({
      a: { attributes: { site: 'shop' } },
      b: { attributes: { site: 'clinic' } },
      c: { tags: { site: 'clinic' } },
    });
    await expect(list({ filters: ['site!=clinic'] })).rejects.toMatchObject(refusal('USAGE', 'tags:site'));
    expect(await list({ filters: ['site!=clinic', 'tags:site!=clinic'] })).toEqual(['a']);
    expect(warnings).toEqual([]);
    expect(await list({ filters: ['inventory:site!=clinic'] })).toEqual(['a', 'c']);
    expect(await list({ filters: ['site=clinic'] })).toEqual(['b']);
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining('the device c')));
  });

  test('takes a number and its text alike', async () => {
    const cores = { a: 4, b: '4', c: 2, d: 'many' };
    const { list } = await createTargets(
      Object.fromEntries(Object.entries(cores).map(([id, value]) => [id, { attributes: { cores: value } }])),
    );
    expect(await list({ filters: ['cores=4|many'] })).toEqual(['a', 'b', 'd']);
    expect(await list({ filters: ['cores!=4'] })).toEqual(['c', 'd']);
  });

  test('on a tag that one device of a large fleet has is checked without listing the fleet', async () => {
    const { list, addDevices, server } = await createTargets({ a: { group: 'lab' } });
    addDevices(6000);
    addDevices(1, undefined, { tags: { site: 'shop' } });
    expect(await list({ deviceGroup: 'lab', filters: ['tags:site!=clinic'] })).toEqual(['a']);
    expect(server.requests.length).toBeLessThan(6);
  });
});

test('a misspelt group or release gets a suggestion, and a group that a filter empties is no error', async () => {
  const { list, env, release, optionsFor } = await createTargets({ a: {} });
  await release(0);
  const deviceGroup = 'felet';
  for (const job of [
    () => list({ deviceGroup }),
    () => release(1, { deviceGroup }),
    async () => plan(await optionsFor(1, { deviceGroup }), testContext(env)),
    () => deploy({ releaseName: 'shop-1.0.0', deviceGroup }, { env }),
  ])
    await expect(job()).rejects.toMatchObject(refusal('TARGET_EMPTY', 'Did you mean "fleet"?'));
  for (const releaseName of ['shpo-1.0.0', 'v1.0.0']) {
    const job = deploy({ releaseName, deviceGroup: 'fleet' }, { env });
    await expect(job).rejects.toMatchObject(refusal('MENDER_FAILED', 'Did you mean shop-1.0.0?'));
  }
  expect(await list({ deviceGroup: 'fleet', filters: ['artifact_name=old'] })).toEqual([]);
});
