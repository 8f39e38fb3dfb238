import { publicJob } from '../core/job.ts';
import { abandonStep } from '../release-tools/train/abandon.ts';
import {
  followBranches,
  mergeFinalTag,
  pinFollowedBranches,
  pushSeriesBranches,
} from '../release-tools/train/branches.ts';
import { startBuild } from '../release-tools/train/build.ts';
import { moveImageTags } from '../release-tools/train/images.ts';
import { promoteTrain } from '../release-tools/train/promote.ts';
import { purgeBuildTags } from '../release-tools/train/purge.ts';
import { refreshClones } from '../release-tools/train/refresh.ts';
import { startTrain } from '../release-tools/train/start.ts';
import { readTrainStatus } from '../release-tools/train/status.ts';
import { pushBuildTags, pushDatedTags, pushFinalTags } from '../release-tools/train/tags.ts';

/** The steps of a release train, by the names of its commands. */
export const train = {
  start: publicJob(startTrain),
  status: publicJob(readTrainStatus),
  refresh: publicJob(refreshClones),
  follow: publicJob(followBranches),
  branch: publicJob(pushSeriesBranches),
  record: publicJob(pinFollowedBranches),
  tag: publicJob(pushBuildTags),
  build: publicJob(startBuild),
  promote: publicJob(promoteTrain),
  finish: publicJob(pushFinalTags),
  purge: publicJob(purgeBuildTags),
  merge: publicJob(mergeFinalTag),
  images: publicJob(moveImageTags),
  dated: publicJob(pushDatedTags),
  abandon: publicJob(abandonStep),
};
