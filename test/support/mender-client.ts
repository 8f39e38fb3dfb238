import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { DEVICE_TOOL } from './device.ts';
import { forward } from './forwarder.ts';
import { scratchFolder } from './scratch.ts';

/**
 * Points a test device's Mender client at a server on this machine's loopback, and gives a function that starts its
 * daemon. Without `inventoryScripts`, it reports what a stock Debian client does.
 */
export async function connectClient(device, urls, { serial, inventoryScripts = [] }) {
  const sockets = scratchFolder();
  const ports = urls.map((url) => new URL(url).port);
  for (const port of ports) {
    const bridge = forward({ path: join(sockets, `${port}.sock`) }, { port: Number(port), host: '127.0.0.1' });
    onTestFinished(() => void bridge.close());
  }
  const settings = {
    ServerURL: urls[0],
    UpdatePollIntervalSeconds: 1,
    InventoryPollIntervalSeconds: 1,
    RetryPollIntervalSeconds: 1,
  };
  await device.sh(
    `echo "$1" >/etc/mender/mender.conf; cd /usr/share/mender; mkdir -p identity inventory
    printf '#!/bin/sh\\necho serial=%s\\n' "$2" >identity/mender-device-identity; chmod +x identity/*
    shift 2
    for name; do install "/usr/share/doc/mender-client/examples/mender-inventory-$name" inventory/; done`,
    JSON.stringify(settings),
    serial,
    ...inventoryScripts,
  );
  return async function startDaemon() {
    const command = [process.execPath, join(import.meta.dirname, 'forwarder.ts'), sockets, ...ports];
    const forwarder = spawn(DEVICE_TOOL, ['net', device.name, ...command], { stdio: 'ignore' });
    onTestFinished(() => void forwarder.kill());
    await device.sh('sleep 1; setsid mender daemon >>/var/log/mender.log 2>&1 </dev/null &');
  };
}
