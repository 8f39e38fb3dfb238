import { expect, inject, test } from 'vitest';
import { PROJECT } from '../support/own-module.ts';
import { APP, CRASHES, differing, MODULE, shopDevice } from '../support/shop.ts';

const services = (web) => ({ web: { environment: ['URL=${URL}', 'NOTE=${NOTE:-}'], ...web }, other: {} });
const shipped = (path) => ({ files: { '.env': `HOST="a\ndefault"\nURL=http://\${HOST}/${path}\n` } });
const OVERRIDE = 'services:\n  web:\n    environment: [SITE=oslo]\n';

test.each(inject('suites'))(
  "a device's settings apply to every release, and survive a rollback (%s)",
  async (suite) => {
    const device = await shopDevice({ suite });
    const read = () => device.inService('web', 'sh', '-c', 'echo $URL $NOTE $SITE');
    await device.sh(
      `mkdir -p ${APP}; cd ${APP}; printf "HOST=here\\nNOTE='a \\$b'" >device.env; chmod 600 device.env; echo "$1" >device.override.yaml`,
      OVERRIDE,
    );
    await device.succeed(services(), shipped('one'));
    expect(await read()).toBe('http://here/one a $b oslo');
    expect(await device.sh(`stat -c %a ${PROJECT}/.env`)).toBe('600');
    await device.succeed(services(), shipped('two'));
    await device.fail(services(CRASHES), shipped('three'));
    expect(await read()).toBe('http://here/two a $b oslo');

    // A person's own Compose sees the same project.
    const before = await device.runs();
    await device.sh(`cd ${PROJECT}; docker-compose up --detach`);
    expect(await device.runs()).toEqual(before);

    await device.sh(`rm ${APP}/device.*`);
    expect(await device.succeed(services(), shipped('two'))).not.toMatch(/is kept/);
    expect(await read()).toBe('http://a default/two');
    expect(differing(before, await device.runs())).toEqual(['web']);
  },
);

test('"apply" restarts what a change of settings touches, and undoes one that fails', async () => {
  const device = await shopDevice();
  await device.succeed(services(), shipped('one'));
  const before = await device.runs();
  const apply = (override) => device.attempt(`echo "$1" >${APP}/device.override.yaml; ${MODULE} apply shop`, override);
  expect(await apply(OVERRIDE)).toMatchObject({ status: 0 });
  for (const [override, message] of [
    ['services: [', /Compose cannot read/],
    ['services:\n  web:\n    command: [/bin/busybox, "false"]', /did not become healthy/],
  ]) {
    expect(await apply(override)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect(await device.inService('web', 'sh', '-c', 'echo $SITE')).toBe('oslo');
  }
  expect(differing(before, await device.runs())).toEqual(['web']);
  expect(await device.sh(`${MODULE} status`)).toMatch(
    /Release: +shop-1\.\d+\.0\n +Last update: .* A change of settings failed: .* rolled back/,
  );
});

test("an operator's own .env in the project's folder goes on working", async () => {
  const device = await shopDevice();
  await device.sh(`mkdir -p ${PROJECT}; echo URL=mine >${PROJECT}/.env`);
  await device.succeed(services());
  await device.sh(`echo NOTE=added >>${PROJECT}/.env`);
  await device.succeed(services());
  expect(await device.inService('web', 'sh', '-c', 'echo $URL $NOTE')).toBe('mine added');
  const [, place] = /\.env was written on this device, and is kept as (\S+?)\.(?:"|\\n)/.exec(
    await device.succeed(services(), shipped('one')),
  );
  expect(await device.sh('cat "$1"', place)).toContain('URL=mine\nNOTE=added');
});
