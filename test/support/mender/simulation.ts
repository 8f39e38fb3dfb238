// Devices that act as the Mender client does, straight on the store.

/** By device, the update that it is in the middle of: `{deployment, artifact, round}`. */
const updates = new WeakMap();
/** By device, the reports that have yet to arrive: `{inventory, rounds}`. */
const lateReports = new WeakMap();

/**
 * Adds a simulated device. Besides `id`, `group`, `status` and `tags`, it takes these, which can be changed later:
 *
 *   provides          what it has installed
 *   attributes        go into inventory on top of that; one that is `undefined` is never reported
 *   reportsOnlyName   of its provides it reports only `artifact_name`, as a stock Debian client does
 *   offline           it does nothing at all
 *   steps             an update takes so many rounds: `downloading` in the first, and `installing` from the second
 *   silent            it reports `installing`, and then nothing more
 *   inventoryLag      its inventory arrives so many rounds after its final status
 */
export function addSimulatedDevice(store, { deviceType, provides, attributes, ...rest }) {
  const state = { deviceType, provides: { artifact_name: 'factory', ...provides }, attributes, installed: [] };
  const device = store.addDevice({ ...rest, ...state });
  store.setInventory(device, collectInventory(device));
  return device;
}

function collectInventory({ deviceType, provides, attributes, reportsOnlyName }) {
  const reported = reportsOnlyName ? { artifact_name: provides.artifact_name } : provides;
  return { device_type: deviceType, ...reported, ...attributes };
}

/**
 * Runs one round, in which each device polls or goes on with its update. `install(device, artifact)` stands for the
 * update module: it fails by giving `false`, or by throwing an error whose message becomes the log.
 */
export async function runDevices(store, { install } = {}) {
  for (const device of store.devices.values()) {
    if (!device.provides || device.offline || device.status !== 'accepted') continue;
    deliverLateReports(store, device);
    if (device.silent && updates.has(device)) continue;
    const update = updates.get(device) ?? store.next(device.id, device.provides.artifact_name, device.deviceType);
    updates.delete(device);
    if (update) await continueUpdate(store, device, update, install);
  }
}

/** Does one round of an update. A device whose report is refused gives up. */
async function continueUpdate(store, device, { deployment, artifact, round = 1 }, install) {
  const report = (status) => store.report(deployment, device.id, status);
  const isLastRound = round >= (device.steps ?? 1);
  if (round === 1 && !report('downloading')) return;
  try {
    checkDepends(device, artifact);
    if ((round > 1 || isLastRound || device.silent) && !report('installing')) return;
    if (!isLastRound || device.silent) {
      updates.set(device, { deployment, artifact, round: round + 1 });
      return;
    }
    if (install && (await install(device, artifact)) === false) throw new Error('ArtifactInstall failed');
    if (!report('success')) return;
    device.provides = { ...keptProvides(device.provides, artifact.clears), ...artifact.provides };
    device.installed.push(artifact.name);
  } catch (error) {
    const timestamp = new Date().toISOString();
    const messages = error.message.split('\n').map((message) => ({ timestamp, level: 'error', message }));
    report('failure');
    store.saveLog(deployment, device.id, messages);
  }
  sendInventory(store, device);
}

function sendInventory(store, device) {
  const [inventory, rounds] = [collectInventory(device), device.inventoryLag];
  if (rounds) lateReports.set(device, [...(lateReports.get(device) ?? []), { inventory, rounds }]);
  else store.setInventory(device, inventory);
}

function deliverLateReports(store, device) {
  const reports = lateReports.get(device) ?? [];
  for (const report of reports) report.rounds--;
  while (reports[0]?.rounds <= 0) store.setInventory(device, reports.shift().inventory);
}

function checkDepends({ provides }, { depends }) {
  for (const [key, value] of Object.entries(depends)) {
    if (![value].flat().includes(provides[key])) {
      throw new Error(`Artifact dependency "${key}" = "${value}" not satisfied by "${provides[key] ?? ''}"`);
    }
  }
}

// With no clears, client 3 drops everything.
function keptProvides(provides, clears) {
  if (!clears?.length) return {};
  const patterns = clears.map((pattern) => pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*'));
  const cleared = new RegExp(`^(${patterns.join('|')})$`);
  return Object.fromEntries(Object.entries(provides).filter(([key]) => !cleared.test(key)));
}
