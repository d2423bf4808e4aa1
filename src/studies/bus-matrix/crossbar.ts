import { identifier } from '../../hardware/verilog/signal';
import { namesApart } from '../../hardware/verilog/circuit';
import { sum } from '../../search/collections';
import { busLabel } from './connectivity';
import { accessPointsOf, type Design } from './design';
import type { Platform } from './platform';

/** A slave whose size the input does not give gets a page. */
const PAGE_BYTES = 4096;

const onOneLine = (text: string): string => text.replace(/\s+/g, ' ');

/** A rule for each memory and each other slave. Largest first, so that each is aligned to its size. */
function addressRules(
  { library }: Platform,
  design: Design,
): { port: number; name: string; start: number; end: number }[] {
  const devices = accessPointsOf(design).flatMap(({ memories, slaves }, port) => [
    ...memories.map(({ blocks, module }) => {
      const bytes = 1024 * (library.find(({ name }) => name === module)?.kilobytes ?? 0);
      return { port, name: blocks.join(', '), bytes: 2 ** Math.ceil(Math.log2(Math.max(PAGE_BYTES, bytes))) };
    }),
    ...slaves
      .filter((slave) => !memories.some(({ blocks }) => blocks.includes(slave)))
      .map((name) => ({ port, name, bytes: PAGE_BYTES })),
  ]);
  let end = 0;
  return devices
    .sort((a, b) => b.bytes - a.bytes)
    .map(({ port, name, bytes }) => ({ port, name, start: end, end: (end += bytes) }));
}

/**
 * The parameters of pulp-platform's axi_xbar, as a SystemVerilog package. Its slave ports face our masters,
 * and its master ports our buses.
 */
export function crossbarPackage(platform: Platform, design: Design): string {
  const points = accessPointsOf(design);
  const masters = [...new Set(points.flatMap((point) => point.masters))];
  const rules = addressRules(platform, design);
  const addressBits = sum(rules, ({ start, end }) => end - start) < 2 ** 32 ? 32 : 64;
  const address = (value: number): string => `${addressBits}'h${value.toString(16).padStart(8, '0')}`;
  const unique = namesApart();
  const commaBefore = (at: number, count: number): string => (at < count - 1 ? ',' : ' ');
  const rows = masters.toReversed().map((master, at) => {
    const bits = points.toReversed().map((point) => Number(point.masters.includes(master)));
    return `    ${points.length}'b${bits.join('')}${commaBefore(at, masters.length)} // ${onOneLine(master)}`;
  });
  const map = rules
    .toReversed()
    .map(
      ({ port, name, start, end }, at) =>
        `    '{idx: 32'd${port}, start_addr: ${address(start)}, end_addr: ${address(end)}}${commaBefore(at, rules.length)} // ${onOneLine(name)}`,
    );
  return `// Written by Paretoscope, for axi_xbar of pulp-platform/axi:
//   axi_xbar #(.Cfg(bus_matrix_pkg::Cfg), .Connectivity(bus_matrix_pkg::Connectivity), .rule_t(bus_matrix_pkg::rule_t), ...)
//     i_xbar (.addr_map_i(bus_matrix_pkg::AddrMap), ...);
// The crossbar has one clock and arbitrates in turns, so each bus's own clock and scheme are only noted.
package bus_matrix_pkg;

  // The crossbar's slave ports, one for each master.
${masters.map((master, at) => `  localparam int unsigned ${unique(`Master_${identifier(master)}`)} = ${at};`).join('\n')}

  // Its master ports, one for each bus.
${points.map(({ slaves, clockMhz, arbitration }, at) => `  localparam int unsigned Bus_${busLabel(design, at)} = ${at}; // ${clockMhz} MHz, ${arbitration}: ${onOneLine(slaves.join(', '))}`).join('\n')}

  // The numbers of transactions, the latency mode and the ID widths are not the study's: change them to suit.
  localparam axi_pkg::xbar_cfg_t Cfg = '{
    NoSlvPorts: ${masters.length},
    NoMstPorts: ${points.length},
    MaxMstTrans: 8,
    MaxSlvTrans: 8,
    FallThrough: 1'b0,
    LatencyMode: axi_pkg::CUT_ALL_AX,
    PipelineStages: 0,
    AxiIdWidthSlvPorts: 4,
    AxiIdUsedSlvPorts: 4,
    UniqueIds: 1'b0,
    AxiAddrWidth: ${addressBits},
    AxiDataWidth: ${2 ** Math.ceil(Math.log2(Math.max(8, platform.widthBits)))},
    NoAddrRules: ${rules.length}
  };

  // Connectivity[master][bus], highest first.
  localparam bit [${masters.length - 1}:0][${points.length - 1}:0] Connectivity = {
${rows.join('\n')}
  };

  // A proposal, since the input has no addresses. Each range excludes its end.
  typedef axi_pkg::xbar_rule_${addressBits}_t rule_t;
  localparam rule_t [${rules.length - 1}:0] AddrMap = '{
${map.join('\n')}
  };

endpackage
`;
}
