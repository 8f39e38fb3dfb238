import { publicJob } from '../core/job.ts';
import { branch, follow, merge, record } from '../release-tools/train/branches.ts';
import { build } from '../release-tools/train/build.ts';
import { images } from '../release-tools/train/images.ts';
import { promote, start } from '../release-tools/train/start.ts';
import { abandon, refresh, status } from '../release-tools/train/status.ts';
import { dated, finish, purge, tag } from '../release-tools/train/tags.ts';

/** The steps of a release train, by the names of its commands. */
export const train = {
  start: publicJob(start),
  status: publicJob(status),
  refresh: publicJob(refresh),
  follow: publicJob(follow),
  branch: publicJob(branch),
  record: publicJob(record),
  tag: publicJob(tag),
  build: publicJob(build),
  promote: publicJob(promote),
  finish: publicJob(finish),
  purge: publicJob(purge),
  merge: publicJob(merge),
  images: publicJob(images),
  dated: publicJob(dated),
  abandon: publicJob(abandon),
};
