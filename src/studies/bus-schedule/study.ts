import type { TransferTable } from '../../formats/transfer-table';
import { defineStudy, type InputKind } from '../contract';
import { fileExample } from '../file-example';
import { knobSchema } from './knobs';

const input: InputKind<TransferTable> = {
  id: 'transfer-table',
  description: 'a table of periodic sends and receives, and optionally one of RAMs',
  recognises: async (files) => files.some((await import('../../formats/transfer-table')).holdsTransfers),
  read: async ({ files }) => (await import('../../formats/transfer-table')).readTransferTable(files),
};

export const busSchedule = defineStudy({
  id: 'bus-schedule',
  group: 'Connect',
  question: 'How few bus lines carry my periodic transfers?',
  paper: {
    name: 'Buses without arbiters',
    authors: 'Gasteier and Glesner',
    title: 'Bus-Based Communication Synthesis on System-Level',
  },
  input,
  examples: [
    {
      ...fileExample('motor-drive', 'csv', 'Motor drive', 'Each RAM from a library takes lines off the bus'),
      files: ['motor-drive.csv', 'rams.csv'],
    },
    fileExample('filter-transfers', 'csv', 'Filter and checker', "The paper's Table 2: 16 lines and one RAM"),
  ],
  knobs: knobSchema,
  objectives: (table) => [
    { key: 'rams', label: 'RAMs', unit: '', goal: 'min', integer: true },
    { key: 'width', label: 'Width', unit: 'lines', goal: 'min', integer: true },
    ...(table?.rams.length ? [{ key: 'ramCost', label: 'RAM cost', unit: '', goal: 'min' as const }] : []),
  ],
  constraint: { knob: 'ramLimit', bounds: 'rams', prefers: 'width' },
  load: async () => (await import('./engine')).engine,
});
