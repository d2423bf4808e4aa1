import { attempt } from '../model/input-error';
import { profileProgram } from './profile-program';
import type { CompilerThread } from './supervisor';

/** What a compiler thread exposes. */
export const compilerApi: Pick<CompilerThread, 'profile'> = {
  profile(sources, report) {
    let percent = -1;
    return attempt(() =>
      profileProgram(sources, (progress) => {
        // A download reports every chunk, which is far more than anyone can see.
        if (progress.stage === 'load' && percent === Math.floor(100 * progress.fraction)) return;
        if (progress.stage === 'load') percent = Math.floor(100 * progress.fraction);
        report(progress);
      }),
    );
  },
};
