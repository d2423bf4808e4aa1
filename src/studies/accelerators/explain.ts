import type { SoftwareTime } from '../../hardware/software-time';
import { qualifiedRegionName } from '../../model/program-queries';
import { formatCount, formatDuration, formatPercent, formatQuantity } from '../../model/quantity';
import { mostBy, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import type { AcceleratorProblem, Design } from './design';
import { type AcceleratorDetail, describeAccelerator, type Detail } from './detail';
import { handOffsOf } from './hand-offs';
import { describeMerging, type MergingDetail } from './merging-detail';
import { platformOf } from '../program-platform';

function whatLimits({ program }: SoftwareTime, accelerator: AcceleratorDetail, clockRatio: number): string {
  const { configuration, computeCycles, transferCycles, invocationCycles, units } = accelerator;
  const name = qualifiedRegionName(program, configuration.region);
  if (configuration.dataflowOnly) return `The CPU still does the loads, stores and branch of ${name}.`;
  if (invocationCycles > clockRatio * Math.max(computeCycles, transferCycles))
    return `Starting ${name} costs more than running it.`;
  if (transferCycles > computeCycles) return `${name} spends more time moving data than computing.`;
  const busiest = units.at(0);
  if (busiest?.kind !== 'pipeline')
    return `${name} runs one step after another, with no pipeline where most of its time goes.`;
  const pace = busiest.limit
    ? `every ${busiest.interval} cycles, held back by ${busiest.limit}`
    : 'in every cycle';
  return `The busiest pipeline, at line ${busiest.line} in ${busiest.function}, starts a pass ${pace}.`;
}

function whatIsForbidden(time: SoftwareTime): string[] {
  const { program, totalCycles } = time;
  const blocks = [...program.blocks.keys()].filter((block) => program.blocks[block].forbidden);
  const share = sum(blocks, (block) => time.blockCycles(block)) / totalCycles;
  if (share < 0.01) return [];
  const worst = program.blocks[mostBy(blocks, (each) => time.blockCycles(each))];
  return [
    `${formatPercent(share)} of the time cannot become hardware; most of all a block of ${program.functions[worst.function].name} that ${worst.forbidden}.`,
  ];
}

function whatMergingSaves(
  { datapathCount, routeCount, savedUm2 }: MergingDetail,
  unmergedUm2: number,
): string[] {
  if (datapathCount === 0) return [];
  const [before, after] = [unmergedUm2, unmergedUm2 - savedUm2].map((area) => formatQuantity(area, 'µm²'));
  return [
    `Merging ${routeCount} blocks and loops into ${formatCount(datapathCount, 'datapath')} takes the area from ${before} to ${after}.`,
  ];
}

export function explain(problem: AcceleratorProblem, design: Design): Explanation<Detail> {
  const platform = platformOf(problem);
  const { time, clockRatio } = platform;
  const { totalCycles } = time;
  const accelerators = design.accelerators
    .map((configuration) => describeAccelerator(configuration, platform))
    .sort((a, b) => b.savedCycles - a.savedCycles);
  const covered = sum(accelerators, ({ softwareCycles }) => softwareCycles) / totalCycles;
  const leftCycles = ({ softwareCycles, savedCycles }: AcceleratorDetail): number =>
    softwareCycles - savedCycles;
  const slowest = accelerators.toSorted((a, b) => leftCycles(b) - leftCycles(a)).at(0);
  const ceiling =
    covered < 0.9995
      ? `, so by Amdahl's law no hardware there could pass ${formatQuantity(1 / (1 - covered), '×')}`
      : '';
  const reasons = slowest
    ? [
        `The chosen regions took ${formatPercent(covered)} of the software's time${ceiling}.`,
        whatLimits(time, slowest, clockRatio),
      ]
    : ['Everything runs in software.'];
  const remainingCycles = totalCycles - sum(accelerators, ({ savedCycles }) => savedCycles);
  const merging = describeMerging(problem, design);
  const unmergedUm2 = sum(accelerators, ({ areaUm2 }) => areaUm2);
  const pipeline = accelerators
    .flatMap(({ units }) => units.filter(({ kind }) => kind === 'pipeline'))
    .sort((a, b) => b.cycles - a.cycles)
    .at(0);
  return {
    reasons: [...reasons, ...whatMergingSaves(merging, unmergedUm2), ...whatIsForbidden(time)],
    figures: [
      {
        label: 'Run time',
        value: [totalCycles, remainingCycles]
          .map((cycles) => formatDuration(cycles / (1e6 * problem.knobs.cpuClock)))
          .join(' → '),
      },
    ],
    detail: { totalCycles, accelerators, merging },
    handOffs: handOffsOf(problem, accelerators),
    quantities: [
      { key: 'coverage', label: 'Time covered', unit: '%', value: 100 * covered },
      { key: 'interval', label: 'Initiation interval', unit: '', value: pipeline?.interval ?? NaN },
    ],
  };
}
