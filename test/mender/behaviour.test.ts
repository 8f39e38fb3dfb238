import { startMenderServer } from '../support/mender/server.ts';
import { describeServerBehaviour } from './behaviour.ts';

describeServerBehaviour(startMenderServer);
