import { branch, follow, merge, record } from './branches.ts';
import { build } from './build.ts';
import { images } from './images.ts';
import { promote, start } from './start.ts';
import { abandon, refresh, status } from './status.ts';
import { dated, finish, purge, tag } from './tags.ts';

export type { TrainFollowOptions } from './branches.ts';
export type { TrainBuildOptions, TrainBuildResult } from './build.ts';
export type { TrainImagesOptions, TrainImagesResult, TrainImageTag } from './images.ts';
export type { TrainOptions } from './product.ts';
export type { TrainChange, TrainStepResult } from './pushes.ts';
export type { TrainStartOptions } from './start.ts';
export type { TrainComponentStatus, TrainStatus } from './status.ts';
export type { TrainDatedOptions, TrainPurgeOptions } from './tags.ts';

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
