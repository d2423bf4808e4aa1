import type { MemoryModule } from './memory-system';

type Family = Omit<MemoryModule, 'kilobytes' | 'areaMm2'> & { peripheryMm2: number; mm2PerKilobyte: number };

// Rough figures for 0.18 µm. The SRAM's density is that of CACTI 7 at 45 nm, 3.1 mm² a megabyte, times 16.
// prettier-ignore
const FAMILIES: Family[] = [
  { name: 'sram-fast', type: 'sram',   ports: 1, latencyNs: 2.5, wordNs: 2.5, peripheryMm2: 0.6, mm2PerKilobyte: 0.064 },
  { name: 'sram',      type: 'sram',   ports: 1, latencyNs: 5,   wordNs: 5,   peripheryMm2: 0.4, mm2PerKilobyte: 0.049 },
  { name: 'sram-2p',   type: 'sram',   ports: 2, latencyNs: 2.5, wordNs: 2.5, peripheryMm2: 1,   mm2PerKilobyte: 0.11 },
  { name: 'dram',      type: 'dram',   ports: 1, latencyNs: 40,  wordNs: 10,  peripheryMm2: 3,   mm2PerKilobyte: 0.014 },
  { name: 'dram-2p',   type: 'dram',   ports: 2, latencyNs: 40,  wordNs: 10,  peripheryMm2: 5,   mm2PerKilobyte: 0.025 },
  { name: 'eprom',     type: 'eprom',  ports: 1, latencyNs: 90,  wordNs: 30,  peripheryMm2: 0.8, mm2PerKilobyte: 0.012 },
  { name: 'eeprom',    type: 'eeprom', ports: 1, latencyNs: 70,  wordNs: 25,  peripheryMm2: 1.2, mm2PerKilobyte: 0.028 },
];

/** 4, 6, 8, 12 … 65,536 kB. */
const SIZES = Array.from({ length: 29 }, (_, step) => (step % 2 === 0 ? 4 : 6) * 2 ** (step >> 1));

export const BUILT_IN_LIBRARY: MemoryModule[] = FAMILIES.flatMap(
  ({ name, peripheryMm2, mm2PerKilobyte, ...timing }) =>
    SIZES.map((kilobytes) => ({
      ...timing,
      name: `${name}-${kilobytes}k`,
      kilobytes,
      areaMm2: Number((peripheryMm2 + mm2PerKilobyte * kilobytes).toFixed(3)),
    })),
);
