import type { Abilities } from '../payload/delta-kinds.ts';
import type { DeploymentMark } from './deployment-name.ts';

// What the server says at one moment. Every decision of a rollout is a pure function of this.

/** What a device has of one application. Whatever is absent is unknown. */
export interface Installed {
  version?: string;
  /** The digest of the release's images. */
  images?: string;
  /** The version was read from the name of the last artifact, which says nothing of the images. */
  isFromName?: boolean;
}

/** An accepted device, as inventory describes it. Whatever is absent is unknown. */
export interface Device extends Abilities {
  id: string;
  deviceType?: string;
  modules?: string[];
  /** The name of the last artifact that it installed, of any application. */
  artifactName?: string;
  reported: Installed;
  /** When it last reported, in milliseconds. */
  reportedAt?: number;
}

/** An artifact on the server, as far as it concerns one application. */
export interface ReleaseArtifact {
  name: string;
  deviceTypes: string[];
  /** The update module that a device needs for it, if it needs one. */
  module: string | undefined;
  bytes: number;
  /** What a device has afterwards. It is empty for an artifact that wipes the application's provides. */
  installs: Installed;
  /** What a delta applies to. */
  base?: Installed;
  /** It is a delta with native patches. */
  isNative?: boolean;
}

/** The ways in which a deployment can end for a device. */
export const RESULTS = ['success', 'failure', 'noartifact', 'aborted', 'decommissioned'] as const;
/** How a deployment ended for a device. */
export type Result = (typeof RESULTS)[number];

/** How far a device has got in a deployment. One that has not begun has no report. */
export interface DeviceReport {
  status: 'started' | Result;
  /** The server found that the device had the artifact, and sent it nothing. */
  hadArtifact?: boolean;
  startedAt?: number;
  finishedAt?: number;
  /** For a failed delta: the device refused it and changed nothing, or its log has not arrived to tell. */
  deltaVerdict?: 'refused' | 'awaited';
}

/** A deployment that concerns the target. Times are in milliseconds, by the server's clock. */
export interface Deployment {
  id: string;
  artifactName: string;
  /** The artifacts of that name that change the application. There are none if it deploys something else. */
  artifacts: ReleaseArtifact[];
  /** What its name says, if deltaship made it. */
  mark: DeploymentMark | undefined;
  /** Whether a job with this target and this aim made it: this job, or another run of it. */
  isOwn: boolean;
  createdAt: number;
  finishedAt: number | undefined;
  isOpen: boolean;
  /** The ids of all its devices, those outside the target too, in the order in which they were given. */
  devices: readonly string[];
  /** By device id. */
  reports: ReadonlyMap<string, DeviceReport>;
}

/** Why a device is no longer in the target. One that has `moved` is still accepted. */
export type Departure = 'decommissioned' | 'rejected' | 'moved';

/** The target's devices and their deployments, as the server describes them at one moment. */
export interface Snapshot {
  devices: readonly Device[];
  /** Oldest first, which is the order in which a device gets them. */
  deployments: readonly Deployment[];
  /** The devices that were part of the rollout, and have left the target, by id. */
  departed: ReadonlyMap<string, Departure>;
  /** By the server's clock. */
  now: number;
}
