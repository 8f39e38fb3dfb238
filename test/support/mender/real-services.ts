// Runs the programs of the real server on loopback, with an empty database.
import { execFile, spawn } from 'node:child_process';
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { listen } from './listen.ts';
import { createGateway } from './real-gateway.ts';

const STORES = ['mongod', 'nats-server', 'gofakes3'];
const SERVICES = ['deployments', 'deviceauth', 'inventory', 'useradm', 'workflows'];
/** The workflows call these too. They are not run, and a listener that agrees to everything answers for them. */
const ADD_ONS = ['deviceconfig', 'deviceconnect', 'iot_manager'];
const START_LIMIT_MS = 120_000;

/**
 * Starts the programs of the folder `programs`, with their settings, data and logs in the folder `home`.
 * Gives `{url, createUser(email, password), stop()}`.
 */
export async function startServices(programs, home) {
  const missing = [...STORES, ...SERVICES, 'definitions'].filter((name) => !existsSync(join(programs, name)));
  if (missing.length > 0)
    throw new Error(`${programs} lacks ${missing.join(', ')}. See test/support/mender/README.md.`);

  const addresses = {};
  const gateway = await listen(createGateway(addresses));
  const addOns = await listen((_, response) => response.writeHead(204).end());
  Object.assign(addresses, await findFreeAddresses(['mongo', 'nats', 's3', ...SERVICES]));
  Object.assign(addresses, { gateway: new URL(gateway.url).host, addOns: new URL(addOns.url).host });
  const env = { AWS_EC2_METADATA_DISABLED: 'true' };
  for (const name of [...SERVICES, ...ADD_ONS]) env[`${name.toUpperCase()}_ADDR`] = addresses[name] ?? addresses.addOns;

  const processes = createProcessGroup(programs, home, env);
  const stop = () => Promise.all([processes.stop(), gateway.close(), addOns.close()]);
  try {
    await startStores(processes, addresses, home);
    writeSettings(addresses, programs, home);
    for (const name of SERVICES) processes.start(name, name, ['--config', `${name}.json`, 'server', '--automigrate']);
    for (const name of SERVICES) await processes.waitForPort(name, addresses[name]);
    processes.start('worker', 'workflows', ['--config', 'workflows.json', 'worker']);
  } catch (error) {
    await stop();
    throw error;
  }
  const createUser = (email, password) =>
    promisify(execFile)(
      join(programs, 'useradm'),
      ['--config', 'useradm.json', 'create-user', '--username', email, '--password', password],
      { cwd: home, env },
    );
  return { url: gateway.url, createUser, stop };
}

async function findFreeAddresses(names) {
  const holders = await Promise.all(names.map(() => listen()));
  await Promise.all(holders.map(({ close }) => close()));
  return Object.fromEntries(names.map((name, index) => [name, new URL(holders[index].url).host]));
}

async function startStores(processes, addresses, home) {
  const [host, mongoPort] = addresses.mongo.split(':');
  const [, natsPort] = addresses.nats.split(':');
  mkdirSync(join(home, 'db'));
  processes.start('mongo', 'mongod', [
    ...['--dbpath', 'db', '--bind_ip', host, '--port', mongoPort, '--nounixsocket'],
    ...['--wiredTigerCacheSizeGB', '1'],
  ]);
  processes.start('nats', 'nats-server', ['-js', '-sd', 'nats', '-a', host, '-p', natsPort]);
  processes.start('s3', 'gofakes3', ['-backend', 'memory', '-initialbucket', 'mender', '-host', addresses.s3]);
  for (const name of ['mongo', 'nats', 's3']) await processes.waitForPort(name, addresses[name]);
}

/** Every address that a service would otherwise take from its defaults is set to loopback. */
function writeSettings(addresses, programs, home) {
  const [key, plans] = [join(home, 'key.pem'), join(home, 'plans.yaml')];
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  writeFileSync(key, privateKey.export({ type: 'pkcs1', format: 'pem' }));
  writeFileSync(plans, 'name: Open Source\n');
  const mongo = `mongodb://${addresses.mongo}`;
  const url = (name) => `http://${addresses[name]}`;
  const settings = {
    deployments: {
      'mongo-url': mongo,
      'mender-workflows': url('workflows'),
      inventory_addr: url('inventory'),
      storage: { bucket: 'mender' },
      aws: {
        region: 'us-east-1',
        uri: url('s3'),
        external_uri: url('gateway'),
        auth: { key: 'key', secret: 'secret' },
      },
      presign: { url_hostname: addresses.gateway, url_scheme: 'http', secret: randomBytes(16).toString('base64') },
    },
    deviceauth: {
      mongo,
      inventory_addr: url('inventory'),
      orchestrator_addr: url('workflows'),
      server_priv_key_path: key,
    },
    inventory: { mongo, devicemonitor_addr: url('addOns'), orchestrator_addr: url('workflows') },
    useradm: { mongo, server_priv_key_path: key, plan_definitions_path: plans },
    workflows: {
      'mongo-url': mongo,
      nats_uri: `nats://${addresses.nats}`,
      workflows_path: join(programs, 'definitions'),
    },
  };
  for (const name of SERVICES) {
    writeFileSync(join(home, `${name}.json`), JSON.stringify({ listen: addresses[name], ...settings[name] }));
  }
}

function createProcessGroup(programs, home, env) {
  const running = new Map();
  const logPath = (name) => join(home, `${name}.log`);
  const kill = () => {
    for (const child of running.values()) child.kill('SIGKILL');
  };
  process.on('exit', kill);
  return {
    start(name, program, args) {
      const log = openSync(logPath(name), 'a');
      const child = spawn(join(programs, program), args, { cwd: home, env, stdio: ['ignore', log, log] });
      closeSync(log);
      child.on('error', (error) => writeFileSync(logPath(name), error.message));
      child.on('close', () => running.delete(name));
      running.set(name, child);
    },
    async waitForPort(name, address) {
      for (const deadline = Date.now() + START_LIMIT_MS; running.has(name) && Date.now() < deadline; await sleep(100)) {
        if (await isListening(address)) return;
      }
      throw new Error(`${name} did not start:\n${readFileSync(logPath(name), 'utf8').slice(-2000)}`);
    },
    stop() {
      process.off('exit', kill);
      const ends = [...running.values()].map((child) => once(child, 'close'));
      kill();
      return Promise.all(ends);
    },
  };
}

function isListening(address) {
  const [host, port] = address.split(':');
  const socket = connect(Number(port), host);
  return new Promise((resolve) => {
    socket.on('connect', () => resolve(true)).on('error', () => resolve(false));
  }).finally(() => socket.destroy());
}
