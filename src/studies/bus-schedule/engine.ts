import type { TransferTable } from '../../formats/transfer-table';
import { formatCount } from '../../model/quantity';
import type { Engine } from '../contract';
import { type Design, designSchema, ramKey } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve } from './search/solve';

export const engine: Engine<TransferTable, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise(_, { buses }) {
    const stored = buses.flat().flatMap(({ id, ram }) => (ram ? id : []));
    return (
      formatCount(buses.length, 'bus', 'buses') + (stored.length > 0 ? `; in RAM: ${stored.join(', ')}` : '')
    );
  },
  describeChoice({ transfers }, key) {
    const transfer = transfers.find(({ id }) => ramKey(id) === key);
    return transfer ? `${transfer.id} through a RAM` : null;
  },
};
