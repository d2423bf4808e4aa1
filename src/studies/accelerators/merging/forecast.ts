import type { Datapath, SharingPrices } from '../../../hardware/merging/datapath';
import { cached, sum } from '../../../search/collections';
import type { AcceleratorVersion } from '../candidates';
import type { AcceleratorProblem } from '../design';
import { mergerOf, piecesOf } from '../pieces';
import type { Selection } from './archive';

/** For each kind of unit, the area that is saved if all of that kind are shared. */
export type Stock = ReadonlyMap<string, number>;

export interface Demand {
  /** What an accelerator adds even where all its units exist already. */
  ownUm2: number;
  /** Of each kind, the most that any one of its blocks needs. */
  stock: Stock;
}

function stockOf({ units }: Datapath, prices: SharingPrices): Stock {
  const stock = new Map<string, number>();
  for (const { kind, areaUm2, registersUm2, settingBits, ports } of units) {
    if (kind === null) continue;
    const steeredBits = settingBits + sum(ports, ({ bits }) => bits);
    const netUm2 = areaUm2 + registersUm2 - prices.steeringUm2(2, steeredBits, 2);
    if (netUm2 > 0) stock.set(kind, (stock.get(kind) ?? 0) + netUm2);
  }
  return stock;
}

function largestOfEach(stocks: readonly Stock[]): Stock {
  const peak = new Map<string, number>();
  for (const stock of stocks)
    for (const [kind, areaUm2] of stock) peak.set(kind, Math.max(peak.get(kind) ?? 0, areaUm2));
  return peak;
}

const stockUm2 = (stock: Stock): number => sum(stock.values(), Number);

/**
 * Guesses merged areas without merging, to tell which selections are worth it: of each kind of unit only
 * the largest block's stock is built, and every other use pays for a multiplexer on each port.
 */
export class Forecast {
  private readonly stocks = new Map<Datapath, Stock>();
  private readonly demands = new Map<AcceleratorVersion, Demand>();

  constructor(private readonly problem: AcceleratorProblem) {}

  demandOf(version: AcceleratorVersion): Demand {
    return cached(this.demands, version, () => {
      const { prices } = mergerOf(this.problem);
      const stocks = piecesOf(this.problem, version.configuration).map(({ datapath }) =>
        cached(this.stocks, datapath, () => stockOf(datapath, prices)),
      );
      return { ownUm2: version.cost - sum(stocks, stockUm2), stock: largestOfEach(stocks) };
    });
  }

  stockOf(selection: Selection): Stock {
    return largestOfEach(selection.map((version) => this.demandOf(version).stock));
  }

  /** What an accelerator adds to hardware that has this stock. */
  addedUm2(version: AcceleratorVersion, stock: Stock): number {
    const demand = this.demandOf(version);
    let areaUm2 = demand.ownUm2;
    for (const [kind, neededUm2] of demand.stock) areaUm2 += Math.max(0, neededUm2 - (stock.get(kind) ?? 0));
    return areaUm2;
  }

  areaUm2(selection: Selection): number {
    return sum(selection, (version) => this.demandOf(version).ownUm2) + stockUm2(this.stockOf(selection));
  }
}
