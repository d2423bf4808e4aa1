import { reportLoop, reportRegion } from '../hardware/profile-report';
import { softwareTimeOf } from '../hardware/software-time';
import type { Program } from '../model/program';
import { DEFAULT_TECHNOLOGY } from '../model/technology';

export const timeOf = (program: Program, top = 'main') => softwareTimeOf(program, DEFAULT_TECHNOLOGY, top);

export const regionReports = (program: Program) =>
  program.regions.map((_, id) => reportRegion(timeOf(program), id));

export function loopLabelled(program: Program, label: string) {
  const loop = program.loops.findIndex((each) => each.label === label);
  if (loop < 0) throw new Error(`No loop is labelled ${label}`);
  return {
    ...reportLoop(timeOf(program), loop),
    region: program.regions.findIndex((each) => each.loop === loop),
  };
}
