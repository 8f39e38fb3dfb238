import { testRandomReleases } from '../support/random-releases/play.ts';

testRandomReleases({ store: 'classic' }, process.env.DEVICE_SEEDS || '1-100');
