import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect } from 'vitest';
import { corpusPath, itWithCorpus } from '../testing/corpus';
import { DEFAULT_TECHNOLOGY, type OperatorKind } from './technology';

const table = (...path: string[]) =>
  Papa.parse<Record<string, number>>(readFileSync(corpusPath('technology', ...path), 'utf8'), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;

const SOURCES = {
  add: 'adder',
  compare: 'comparator',
  shift: 'shifter',
  multiply: 'multiplier',
  floatAdd32: 'fp_sp_adder',
  floatAdd64: 'fp_dp_adder',
  floatMultiply32: 'fp_sp_multiplier',
  floatMultiply64: 'fp_dp_multiplier',
};

itWithCorpus('the built-in technology repeats the published operator and SRAM figures', () => {
  for (const [kind, file] of Object.entries(SOURCES)) {
    const published = table('operators-40nm', `${file}.csv`).map((row) => [
      row['latency(ns)'],
      row['area(um^2)'],
    ]);
    expect(published).toEqual(
      expect.arrayContaining(
        DEFAULT_TECHNOLOGY.operators[kind as OperatorKind].variants.map(({ delayNs, areaUm2 }) => [
          delayNs,
          areaUm2,
        ]),
      ),
    );
  }
  expect(DEFAULT_TECHNOLOGY.sram.map(({ bytes, areaUm2 }) => [bytes, areaUm2])).toEqual(
    table('sram-45nm.csv').map((row) => [row.bytes, Math.round(1e6 * row.area_mm2)]),
  );
});
