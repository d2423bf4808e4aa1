import { Document } from 'yaml';
import { denoised, type Distribution } from '../../model/distribution';
import type { TaskGraph } from '../../model/task-graph';
import { applyHouseStyle, printDocument } from '../edit-document';
import { TASK_GRAPH_FORMAT } from './detect';

export const writeTime = (time: Distribution): number | string =>
  time.length === 1 ? time[0][0] : time.map(([value, share]) => `${value}:${denoised(share)}`).join(', ');

/** A graph in our own YAML. */
export function writeTaskGraph({ tasks, edges, period }: TaskGraph, remarks: string[] = []): string {
  const document = new Document({
    format: TASK_GRAPH_FORMAT,
    version: 1,
    period,
    tasks: tasks.map(({ name, time }) => ({ name, time: writeTime(time) })),
    edges: edges.map(({ from, to, volume, distance }) => ({
      source: tasks[from].name,
      target: tasks[to].name,
      volume: volume || undefined,
      distance: distance || undefined,
    })),
  });
  applyHouseStyle(document);
  document.commentBefore = remarks.map((remark) => ` ${remark.replace(/\s/g, ' ')}`).join('\n') || null;
  return printDocument(document);
}
