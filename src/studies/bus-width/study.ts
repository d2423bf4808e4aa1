import { defineStudy, type InputKind } from '../contract';
import { fileExample } from '../file-example';
import { knobSchema, type SessionInput } from './knobs';

const input: InputKind<SessionInput> = {
  id: 'session',
  description: 'one period of transfers in DOT, with their modules, sizes and dependences',
  recognises: async (files) => files.some((await import('../../formats/session')).holdsSession),
  read: async ({ files }) => (await import('../../formats/session')).readSession(files),
};

export const busWidth = defineStudy({
  id: 'bus-width',
  group: 'Connect',
  question: 'How wide must my buses be, and how many?',
  paper: {
    name: 'Lifetime intervals',
    authors: 'Pandey, Glesner and Mühlhäuser',
    title: 'On-Chip Communication Topology Synthesis for Shared Multi-Bus Based Architecture',
  },
  input,
  examples: [
    fileExample('talking-assistant', 'dot', 'Talking Assistant', "A reconstruction of the paper's section 6"),
    fileExample('camera-session', 'dot', 'Camera', 'Heavy transfers, where a second bus stands in for width'),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'width', label: 'Width', unit: 'bits', goal: 'min', integer: true },
    { key: 'time', label: 'Time', unit: 'cycles', goal: 'min', integer: true },
    { key: 'buses', label: 'Buses', unit: '', goal: 'min', integer: true },
  ],
  constraint: { knob: 'width', bounds: 'width', prefers: 'buses' },
  load: async () => (await import('./engine')).loadEngine(),
});
