// What the Mender client gives, in the server's own words.

/** A device, and the attributes that the server has of it. */
export interface Inventory {
  id: string;
  updated_ts?: string | null;
  attributes: { scope: string; name: string; value: unknown }[];
}

/** A deployment, as the Mender server describes it. */
export interface ServerDeployment {
  id: string;
  name: string;
  artifact_name: string;
  status: string;
  created?: string | null;
  finished?: string | null;
  max_devices?: number | null;
  statistics?: Statistics;
}

/** The number of devices in each status. A missing key means none. */
export type Statistics = Record<string, number>;

/** One device's status in a deployment. */
export interface DeviceStatus {
  id: string;
  status: string;
  started?: string | null;
  finished?: string | null;
}

/** Reads a time that the server gives, as milliseconds. */
export function parseTime(text: string | null | undefined): number | undefined {
  const time = Date.parse(text ?? '');
  // Go writes a time that is not set as the year 1.
  return time > 0 ? time : undefined;
}
