import { textOf } from '../../formats/decode';
import type { SourceFile } from '../../model/source-file';
import type { StudyInput } from '../contract';
import { programInput } from '../program-input';
import type { Workload } from './workload/workload';

export interface WorkloadInput extends StudyInput {
  /** A workload file's, or one for each kernel of a C program that fits, hottest first. */
  workloads: Workload[];
  batch: number;
}

export const MOST_BATCH = 16;

export const callPart = (name: string): string => `call:${name}`;

export const isWorkloadFile = (file: SourceFile): boolean =>
  /\.workload$/i.test(file.name) ||
  (!programInput.recognises([file]) && /^[^#\n]*:=\s*\w+\s*\(/m.test(textOf(file) ?? ''));
