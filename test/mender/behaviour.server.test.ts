import { startRealServer } from '../support/mender/real-server.ts';
import { describeServerBehaviour } from './behaviour.ts';

describeServerBehaviour(startRealServer);
