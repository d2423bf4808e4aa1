import type { JobTable } from '../formats/job-table';
import type { InputKind, StudyInput } from './contract';
import { type ProgramInput, programInput } from './program-input';

export interface ProgramJobs extends StudyInput {
  programs: (ProgramInput & { name: string })[];
}

/** Jobs with the user's own figures, or C programs whose figures we estimate. */
export type JobsInput = JobTable | ProgramJobs;

export const jobCountOf = (input: JobsInput): number =>
  ('jobs' in input ? input.jobs : input.programs).length;

export const jobsInput: InputKind<JobsInput> = {
  id: 'jobs',
  description: 'several C programs, or a table of job, software, saved and area',
  recognises: async (files) =>
    (await programInput.recognises(files))
      ? (await import('../compiler/separate-programs')).mainFilesAmong(files).length > 1
      : files.some((await import('../formats/job-table')).holdsJobs),
  async read({ files, build }, services) {
    if (!(await programInput.recognises(files)))
      return (await import('../formats/job-table')).readJobTable(files);
    const programs: ProgramJobs['programs'] = [];
    for (const { name, files: own } of (await import('../compiler/separate-programs')).separatePrograms(
      files,
    ))
      programs.push({ name, ...(await programInput.read({ files: own, build }, services)) });
    return { programs, warnings: programs.flatMap(({ warnings }) => warnings) };
  },
};
