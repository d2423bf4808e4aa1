import { expose } from 'comlink';
import { compilerApi } from '../src/compiler/thread-api';

expose(compilerApi);
