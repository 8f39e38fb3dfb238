import { testRandomReleases } from '../support/random-releases/play.ts';

testRandomReleases({ store: 'containerd' }, process.env.DEVICE_SEEDS || '101-200');
