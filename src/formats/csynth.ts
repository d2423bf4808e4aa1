import { InputError, type Place } from '../model/input-error';
import type { FpgaResources, ReportedLoop, SynthesisReport } from '../model/fpga';
import { extensionOf, type SourceFile } from '../model/source-file';
import { requireText, textOf } from './decode';
import { elementsAt, parseXml, type XmlElement } from './xml';

export const isSynthesisReport = (file: SourceFile): boolean =>
  extensionOf(file.name) === 'xml' ||
  (/^(txt)?$/.test(extensionOf(file.name)) && /<AreaEstimates>/.test(textOf(file) ?? ''));

/** The first of these children that is there. A range gives its upper end, and `undef` gives nothing. */
function figureOf(parent: XmlElement | undefined, ...names: string[]): number | undefined {
  const [element] = parent ? names.flatMap((name) => elementsAt(parent, name)) : [];
  const text =
    (element && (elementsAt(element, 'range', 'max')[0] ?? element))?.text.split('~').at(-1)?.trim() ?? '';
  if (/^(undef|\?|-|inf|n\/a|)$/i.test(text)) return undefined;
  if (!(Number(text) >= 0 && Number.isFinite(Number(text))))
    throw new InputError(
      `${element.name} must be a number from 0 up, or undef, not "${text}"`,
      element.place,
    );
  return Number(text);
}

function resourcesOf(element: XmlElement, place: Place): FpgaResources {
  const figure = (...names: string[]): number => {
    const value = figureOf(element, ...names);
    if (value === undefined) throw new InputError(`${element.name} gives no ${names.join(' or ')}`, place);
    return value;
  };
  return {
    bram: figure('BRAM_18K', 'BRAM'),
    dsp: figure('DSP', 'DSP48E'),
    ff: figure('FF'),
    lut: figure('LUT'),
  };
}

const isLoop = (element: XmlElement): boolean =>
  element.children.some(({ name }) => /^(TripCount|Latency|PipelineII)$/.test(name));

function loopsUnder(parent: XmlElement): ReportedLoop[] {
  return parent.children.filter(isLoop).map((element) => ({
    name: elementsAt(element, 'Name')[0]?.text.trim() || element.name,
    trips: figureOf(element, 'TripCount'),
    latency: figureOf(element, 'Latency'),
    iterationLatency: figureOf(element, 'PipelineDepth', 'IterationLatency'),
    initiationInterval: figureOf(element, 'PipelineII'),
    loops: loopsUnder(element),
    place: element.place,
  }));
}

/** The `csynth.xml` of Vitis HLS or Vivado HLS. */
export function readSynthesisReport(file: SourceFile): SynthesisReport {
  const root = parseXml(file.name, requireText(file));
  const [used] = elementsAt(root, 'AreaEstimates', 'Resources');
  if (!used)
    throw new InputError(
      'this is not a csynth.xml report: it has no AreaEstimates with Resources',
      root.place,
    );
  const [available] = elementsAt(root, 'AreaEstimates', 'AvailableResources');
  const modules = elementsAt(root, 'ModuleInformation', 'Module');
  return {
    file: file.name,
    top: elementsAt(root, 'UserAssignments', 'TopModelName')[0]?.text.trim(),
    part: elementsAt(root, 'UserAssignments', 'Part')[0]?.text.trim(),
    latency: figureOf(
      elementsAt(root, 'PerformanceEstimates', 'SummaryOfOverallLatency')[0],
      'Worst-caseLatency',
      'Average-caseLatency',
    ),
    used: resourcesOf(used, used.place),
    available: available && resourcesOf(available, available.place),
    loops: [root, ...modules]
      .flatMap((each) => elementsAt(each, 'PerformanceEstimates', 'SummaryOfLoopLatency'))
      .flatMap(loopsUnder),
  };
}
