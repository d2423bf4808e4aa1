import { defineStudy } from '../contract';
import { coreGraphExample, coreGraphInput } from '../core-graph-input';
import { knobSchema } from './knobs';

export const busLayout = defineStudy({
  id: 'bus-layout',
  group: 'Connect',
  question: 'Where should my cores go, and which should share a bus?',
  paper: {
    name: 'Layout-conscious buses',
    authors: 'Thepayasuwan and Doboli',
    title: 'Layout Conscious Bus Architecture Synthesis for Deep Submicron Systems on Chip',
  },
  input: coreGraphInput,
  examples: [
    coreGraphExample(
      'jpeg-soc',
      'JPEG encoder',
      "Three processors, nine memories and an ASIC: a reconstruction in the spirit of the paper's.",
    ),
    coreGraphExample(
      'four-cores',
      'Four cores',
      'Four links, few enough to see the whole synthesis table and to try every cover.',
    ),
    coreGraphExample(
      'packet-router',
      'Packet router',
      'Ten cores that move packets from port to port through a DMA engine.',
    ),
    coreGraphExample(
      'camera-soc',
      'Camera SoC',
      'Twenty cores: image pipeline, video codec, neural accelerator and peripherals.',
    ),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'length', label: 'Bus length', unit: 'mm', goal: 'min' },
    { key: 'conflict', label: 'Conflict', unit: '%', goal: 'min' },
    { key: 'buses', label: 'Buses', unit: '', goal: 'min', integer: true },
  ],
  constraint: { knob: 'maxLength', bounds: 'length', prefers: 'conflict' },
  loadRecorder: async () => (await import('./trace')).record,
  load: async () => (await import('./engine')).engine,
});
