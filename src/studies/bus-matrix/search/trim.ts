import { type Bus, slavesOn } from '../bus';
import { arbitrationsOf, clocksOf } from '../platform';
import type { Trials } from './trials';

function lowerClock(trials: Trials, bus: Bus): Bus {
  const slower = clocksOf(trials.platform, slavesOn(bus)).filter((clockMhz) => clockMhz < bus.clockMhz);
  return slower.map((clockMhz) => ({ ...bus, clockMhz })).find((other) => trials.keepsUp(other)) ?? bus;
}

function cheapenArbitration(trials: Trials, bus: Bus): Bus {
  const schemes = arbitrationsOf(trials.platform, slavesOn(bus)).reverse();
  const cheaper = schemes.slice(0, schemes.indexOf(bus.arbitration));
  return (
    cheaper.map((arbitration) => ({ ...bus, arbitration })).find((other) => trials.keepsUp(other)) ?? bus
  );
}

/** A buffer cut to the most that it ever held gives the same simulation, cycle for cycle. */
function fixBuffers(trials: Trials, bus: Bus): Bus {
  if (!trials.platform.simulate || bus.devices.every(({ bufferDepth }) => bufferDepth === 0)) return bus;
  const { targets } = trials.simulate(bus).simulation;
  return {
    ...bus,
    devices: bus.devices.map((device, index) => ({ ...device, bufferDepth: targets[index].peakBuffered })),
  };
}

/** Phase 5 (section V-D), for a bus that keeps up. It changes neither metric. */
export const trimBus = (trials: Trials, bus: Bus): Bus =>
  fixBuffers(trials, cheapenArbitration(trials, lowerClock(trials, bus)));
