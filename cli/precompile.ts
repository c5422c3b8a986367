// Run once after a build or an install, to make the command line quicker.
import { engineBinary } from '../library/node/engine.ts';
import { savedMachineCode, saveMachineCode } from './machine-code.ts';

const binary = engineBinary();
saveMachineCode(binary);
if (!savedMachineCode(binary)) throw new Error('This Node does not take back the code that it made.');
