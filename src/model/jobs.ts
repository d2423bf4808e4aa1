/** An independent job, and the coprocessors that could speed it up. */
export interface Job {
  name: string;
  /** One for each kind of processor; null where it cannot run on that kind. */
  timings: (JobTiming | null)[];
}

export interface JobTiming {
  software: number;
  configurations: CoprocessorConfiguration[];
}

export interface CoprocessorConfiguration {
  name: string;
  /** Net of communication. */
  saved: number;
  area: number;
  /** What it accelerates, where that is known. */
  note?: string;
}

export const jobPart = (job: string): string => `job:${job}`;
export const configurationPart = (job: string, configuration: string): string =>
  `configuration:${JSON.stringify([job, configuration])}`;
