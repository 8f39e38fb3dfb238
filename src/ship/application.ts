import type { Platform } from '../image/platform.ts';
import type { ReleaseRecord } from '../payload/record.ts';
import type { UpdateModule } from '../payload/update-module.ts';

/** What a job ships, and for which kind of device. Artifacts and records of another application are never its bases. */
export interface Application {
  /** The start of every artifact's name. */
  name: string;
  /** The name of the Compose project on the device. */
  projectName: string;
  /** What the keys that the artifacts provide start with, such as `rootfs-image.shop`. */
  software: string;
  module: UpdateModule;
  platform: Platform;
  /** The platform as text, such as `linux/arm/v7`. */
  platformName: string;
  deviceTypes: string[];
}

/** Says whether a record is of this application, built for the same update module and platform. */
export function isRecordOf({ name, module, platform }: ReleaseRecord, application: Application): boolean {
  return name === application.name && module === application.module.name && platform === application.platformName;
}
