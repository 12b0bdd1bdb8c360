import { parentPort, workerData } from 'node:worker_threads';
import { parseJson } from '../../core/json.js';
import { pairRowsHere, type PairingTask } from './pair-rows.js';

parentPort?.postMessage(pairRowsHere(parseJson(workerData as string) as unknown as PairingTask));
