import type { Place } from './input-error';

export const FPGA_RESOURCES = ['bram', 'dsp', 'ff', 'lut'] as const;

/** A BRAM is a block of 18 kbit. */
export type FpgaResources = Record<(typeof FPGA_RESOURCES)[number], number>;

export const BRAM_BITS = 18 * 1024;

/** From AMD's product tables. */
export const FPGAS = {
  xc7z020: { label: 'Zynq 7020', bram: 280, dsp: 220, ff: 106_400, lut: 53_200 },
  xczu9eg: { label: 'Zynq UltraScale+ ZU9EG', bram: 1824, dsp: 2520, ff: 548_160, lut: 274_080 },
  xc7vx690t: { label: 'Virtex-7 690T', bram: 2940, dsp: 3600, ff: 866_400, lut: 433_200 },
  xcu200: { label: 'Alveo U200', bram: 4320, dsp: 6840, ff: 2_364_480, lut: 1_182_240 },
  xcu250: { label: 'Alveo U250', bram: 5376, dsp: 12_288, ff: 3_456_000, lut: 1_728_000 },
};

/** A figure is absent where the tool could not tell it. */
export interface ReportedLoop {
  name: string;
  trips?: number;
  latency?: number;
  iterationLatency?: number;
  /** Only for a pipelined loop. */
  initiationInterval?: number;
  loops: ReportedLoop[];
  place: Place;
}

/** What high-level synthesis made of a kernel. */
export interface SynthesisReport {
  file: string;
  top?: string;
  part?: string;
  latency?: number;
  used: FpgaResources;
  available?: FpgaResources;
  loops: ReportedLoop[];
}
