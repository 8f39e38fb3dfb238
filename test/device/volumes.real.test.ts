import { describe, expect, inject, test } from 'vitest';
import { CRASHES, differing, onNetworks, shopDevice } from '../support/shop.ts';

const network = (name, subnet) => ({ rest: `networks:\n  ${name}:\n    ipam: {config: [{subnet: ${subnet}}]}\n` });
const volume = (options) => ({ rest: `volumes:\n  data: ${JSON.stringify({ driver_opts: options })}\n` });
const tmpfs = (size) => volume({ type: 'tmpfs', device: 'tmpfs', o: `size=${size}` });

describe.each(inject('suites'))('on %s', (suite) => {
  test('a network gets its new subnet or name, and a rollback brings the old one back', async () => {
    const device = await shopDevice({ suite });
    const services = (name) => ({ web: onNetworks([name]), idle: onNetworks([name]), apart: {} });
    async function expectOn(name, prefix) {
      const { web } = await device.byService(({ NetworkSettings }) => NetworkSettings.Networks);
      expect(web).toEqual({
        [`shop_${name}`]: expect.objectContaining({ IPAddress: expect.stringContaining(prefix) }),
      });
      expect(await device.sh('docker network ls -f name=shop_ --format "{{.Name}}"')).toBe(`shop_${name}`);
      expect(await device.states()).toMatchObject({ idle: expect.stringMatching(/exited|created/) });
    }
    await device.succeed(services('back'), network('back', '10.7.0.0/24'));
    await device.docker('stop', 'idle');
    const before = await device.runs();
    await device.succeed(services('back'), network('back', '10.8.0.0/24'));
    await expectOn('back', '10.8.0.');
    await device.fail({ ...services('back'), broken: CRASHES }, network('back', '10.9.0.0/24'));
    await expectOn('back', '10.8.0.');
    await device.fail({ other: { ...onNetworks(['front']), ...CRASHES }, apart: {} }, network('front', '10.8.0.0/24'));
    await expectOn('back', '10.8.0.');
    await device.docker('start', 'idle');

    await device.succeed(services('front'), network('front', '10.8.0.0/24'));
    await device.docker('stop', 'idle');
    await expectOn('front', '10.8.0.');
    expect(differing(before, await device.runs())).toEqual(['idle', 'web']);
  });

  test("a volume's options are applied where no data can be lost, and refused elsewhere", async () => {
    const device = await shopDevice({ suite });
    const services = { web: { volumes: ['data:/data'] } };
    const readOptions = () => device.sh('docker volume inspect -f \'{{index .Options "o"}}\' shop_data');
    await device.succeed(services, volume());
    await device.succeed(services, tmpfs('1m'));
    await device.succeed(services, tmpfs('2m'));
    expect(await readOptions()).toBe('size=2m');
    await device.fail({ ...services, broken: CRASHES }, tmpfs('3m'));
    expect(await readOptions()).toBe('size=2m');

    await device.succeed(services, volume());
    await device.inService('web', 'sh', '-c', 'echo precious >/data/file');
    const before = await device.runs();
    expect(await device.fail(services, tmpfs('1m'))).toMatch(/volume shop_data changed[^]*Nothing was changed/);
    expect(await device.runs()).toEqual(before);
    expect(await device.inService('web', 'cat', '/data/file')).toBe('precious');
  });
});

test("a network that another application's container is on is neither changed nor removed", async () => {
  const device = await shopDevice();
  await device.succeed({ web: onNetworks(['back']) }, network('back', '10.7.0.0/24'));
  await device.sh('docker run -d --name guest --network shop_back "$(docker images -q)"');
  expect(await device.fail({ web: onNetworks(['back']) }, network('back', '10.8.0.0/24'))).toMatch(
    /network shop_back changed[^]*Nothing was changed/,
  );
  await device.succeed({ web: {} });
  expect(await device.sh('docker network inspect -f "{{range .Containers}}{{.Name}}{{end}}" shop_back')).toBe('guest');
});

test('a rollback removes the volumes that the failed release made, unless it wrote to them', async () => {
  const device = await shopDevice();
  await device.succeed({ web: {} });
  const web = {
    ...CRASHES,
    command: ['/bin/busybox', 'sh', '-c', 'touch /used/file; exit 1'],
    volumes: ['used:/used', 'unused:/unused', '/anonymous'],
  };
  expect(await device.fail({ web }, { rest: 'volumes:\n  used:\n  unused:\n' })).toMatch(/volume shop_used is kept/);
  expect(await device.sh('docker volume ls -q')).toBe('shop_used');
});

test('a rollback does not bring back the network and the volume of a service that was pruned', async () => {
  const device = await shopDevice();
  const rest = 'networks:\n  back:\nvolumes:\n  data:\n';
  const idle = { ...onNetworks(['back']), volumes: ['data:/data'] };
  await device.succeed({ web: {}, idle }, { rest });
  await device.docker('stop', 'idle');
  await device.sh('docker container prune -f; docker network prune -f; docker volume rm shop_data');
  await device.fail({ web: CRASHES, idle }, { rest });
  expect(await device.sh('docker network ls -qf name=shop_; docker volume ls -q')).toBe('');
});
