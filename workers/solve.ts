import '../src/model/no-eval';
import { expose } from 'comlink';
import { SolverService } from '../src/studies/solver-service';

expose(new SolverService());
