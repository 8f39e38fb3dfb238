import { basename, relative, resolve, sep } from 'node:path';
import { checkArtifactNames } from '../../artifact/header.ts';
import { listBuiltServices } from '../../compose/build-section.ts';
import type { Project } from '../../compose/project.ts';
import { PROJECT_NAME, toProjectName } from '../../compose/project-name.ts';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { parseChoice } from '../../core/validate.ts';
import { plural } from '../../core/wording.ts';
import { isPemText } from '../../http/ca-certificate.ts';
import { connectIfToken, type ServerOptions } from '../../mender/connect.ts';
import type { Inventory } from '../../mender/replies.ts';
import { MODULE_NAMES, type ModuleName } from '../../payload/update-module.ts';
import { listReportedSoftware } from '../../rollout/device-facts.ts';
import { parseTarget } from '../../rollout/target.ts';
import { type Checkout, nameAfterCheckout } from '../../ship/checkout.ts';
import { chooseDevices, type DeviceChoice } from './choose-devices.ts';
import type { ShipSettings } from './config-text.ts';
import type { Interview } from './interview.ts';

/** What the user has said of the settings. `init` finds the rest, or asks for it. */
export interface GivenSettings extends ServerOptions, Partial<DeviceChoice> {
  /** Default: the Compose project's own name, or else the repository's. */
  manifestName?: string;
  /** Default: `deltaship`. */
  module?: ModuleName;
  tagPrefix?: string;
}

/** The folder that artifacts are written to, beside deltaship.yaml. */
export const OUTPUT_FOLDER = 'mender-artifacts';
/** From this many devices on, releases go out in waves. */
const MIN_DEVICES_FOR_WAVES = 10;

/** Works out the settings of a project, for a deltaship.yaml in `folder`. */
export async function chooseSettings(
  given: GivenSettings,
  { checkout, project, folder }: { checkout: Checkout; project: Project; folder: string },
  interview: Interview,
  context: Context,
): Promise<ShipSettings> {
  const module = parseChoice(given.module ?? 'deltaship', MODULE_NAMES, '--module');
  parseTarget(given);
  const host = given.menderHost || context.env.MENDER_HOST;
  if (host?.includes('@'))
    throw new DeltashipError('USAGE', "The server's address holds a login.", 'Leave that out, and set MENDER_PAT.');
  const fleet = await readFleet(given, context);
  const { deviceTypes, platform, deviceGroup, allDevices, devices } = await chooseDevices(
    given,
    fleet,
    interview,
    context.log,
  );
  if (fleet.length > 0 && (deviceGroup || allDevices))
    context.log.info(
      `Releases will go to ${deviceGroup ? `the group "${deviceGroup}"` : 'the whole fleet'}, where ${plural(devices.length, 'device')} can take them now.`,
    );
  const { name, filesystem } = chooseName(given.manifestName?.trim(), checkout, project, fleet, folder);
  checkArtifactNames({ name, deviceTypes });
  toProjectName(name);
  const fromFolder = (path: string): string => relative(folder, resolve(path)).split(sep).join('/');
  const hasWaves = (deviceGroup || allDevices) && devices.length >= MIN_DEVICES_FOR_WAVES;
  const settings = {
    'manifest-file': fromFolder(resolve(checkout.root, checkout.composeFiles[0] as string)),
    'manifest-name': name,
    'software-filesystem': filesystem !== 'rootfs-image' && filesystem,
    'tag-prefix': given.tagPrefix,
    module,
    'device-type': deviceTypes,
    platform,
    build: module !== 'docker' && listBuiltServices(project).length > 0,
    'output-dir': OUTPUT_FOLDER,
    'mender-host': host,
    'ca-cert': given.caCert && (isPemText(given.caCert) ? given.caCert : fromFolder(given.caCert)),
    'device-group': deviceGroup,
    'all-devices': allDevices,
    'wait-for-deploy': true,
    waves: hasWaves && '1,10%,100%',
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value)) as ShipSettings;
}

async function readFleet(server: ServerOptions, context: Context): Promise<Inventory[]> {
  const client = await connectIfToken(server, context);
  if (!client) {
    context.log.info('MENDER_PAT is not set. With a token there, init would learn about the devices from the server.');
    return [];
  }
  const fleet = await client.searchDevices([]);
  context.log.info(`${client.url} has ${plural(fleet.length, 'accepted device')}.`);
  return fleet;
}

/** A name under which devices run the project already is kept, as under another it would run twice. */
function chooseName(
  given: string | undefined,
  checkout: Checkout,
  project: Project,
  fleet: Inventory[],
  configFolder: string,
): { name: string; filesystem?: string } {
  const isWholeRepository = configFolder === checkout.root && checkout.repository;
  const ownName = project.isNamed ? project.variables.get(PROJECT_NAME) : undefined;
  const plain = ownName ?? (isWholeRepository ? checkout.repository?.name : undefined) ?? basename(configFolder);
  const running = fleet.flatMap(listReportedSoftware);
  const found = (given ? [given] : [plain, nameAfterCheckout(checkout)])
    .map((name) => running.find((software) => software.name === name))
    .find(Boolean);
  return found ?? { name: given || toProjectName(plain) };
}
