import { branch, follow, merge, record } from '../release-tools/train/branches.ts';
import { build } from '../release-tools/train/build.ts';
import { images } from '../release-tools/train/images.ts';
import { promote, start } from '../release-tools/train/start.ts';
import { abandon, refresh, status } from '../release-tools/train/status.ts';
import { dated, finish, purge, tag } from '../release-tools/train/tags.ts';

export type { TrainFollowOptions } from '../release-tools/train/branches.ts';
export type { TrainBuildOptions, TrainBuildResult } from '../release-tools/train/build.ts';
export type { TrainImagesOptions, TrainImagesResult, TrainImageTag } from '../release-tools/train/images.ts';
export type { TrainOptions } from '../release-tools/train/product.ts';
export type { TrainChange, TrainStepResult } from '../release-tools/train/pushes.ts';
export type { TrainStartOptions } from '../release-tools/train/start.ts';
export type { TrainComponentStatus, TrainStatus } from '../release-tools/train/status.ts';
export type { TrainDatedOptions, TrainPurgeOptions } from '../release-tools/train/tags.ts';

export const trainJobs = {
  start,
  status,
  refresh,
  follow,
  branch,
  record,
  tag,
  build,
  promote,
  finish,
  purge,
  merge,
  images,
  dated,
  abandon,
};
