import { testRandomReleases } from '../support/random-releases/play.ts';

testRandomReleases({ store: 'containerd' }, process.env.DEVICE_SEEDS || '1-3');
testRandomReleases({ suite: 'bookworm' }, process.env.DEVICE_SEEDS || '4-5');
