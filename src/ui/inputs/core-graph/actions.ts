import { editCoreGraph, type GraphEdit } from '../../../formats/core-graph/edit';
import type { Core } from '../../../model/core-graph';
import { InputError } from '../../../model/input-error';
import { commit, followRename } from '../../graph-editor/actions';
import type { LinkEnds } from '../../graph-editor/editable-graph';

export const applyEdit = (edit: GraphEdit): void => commit((files) => editCoreGraph(files, edit));

export function changeCore(name: string, changes: Partial<Core>): void {
  applyEdit({ kind: 'changeCore', name, changes });
  followRename(name, changes.name);
}

export function setLoad({ source, target }: LinkEnds, mbps: number): void {
  if (!(mbps > 0)) throw new InputError('a load must be above 0');
  applyEdit({ kind: 'setLink', source, target, mbps });
}
