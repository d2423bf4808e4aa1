import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { deflateSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { toBase64Url } from './base64';
import {
  DESIGN_VERSION,
  type DesignDocument,
  newDocument,
  readDocument,
  restoreSources,
  storeSources,
} from './design-document';
import { checksum } from './digest';
import { InputError } from './input-error';
import { decodeLink, encodeLink } from './link';
import { NO_BUILD_OPTIONS } from './source-file';

const text = fc.string({ unit: 'binary', maxLength: 40 });
const key = text.filter((name) => name !== '__proto__');
const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const knobs = fc.dictionary(key, fc.oneof(number, text, fc.boolean(), fc.array(text), fc.constant(null)), {
  maxKeys: 4,
});
const metrics = fc.dictionary(key, number, { maxKeys: 3 });
const json = fc.jsonValue({ maxDepth: 3 }).map((value) => JSON.parse(JSON.stringify(value)));
const files = fc.array(fc.record({ name: text, content: fc.oneof(text, fc.uint8Array()) }), { maxLength: 3 });
const source = fc.oneof(
  fc.record({ example: text, revision: fc.integer({ min: 1, max: 9 }) }),
  fc
    .tuple(files, fc.array(text), text)
    .map(([each, defines, title]) =>
      storeSources({ files: each, build: { ...NO_BUILD_OPTIONS, defines } }, title),
    ),
);
const extras = fc.record(
  {
    forced: fc.array(text),
    forbidden: fc.array(text),
    point: metrics,
    pins: fc.array(fc.record({ metrics, design: json, knobs }), { maxLength: 2 }),
    edited: json,
    view: fc.record({ overlays: fc.array(text), x: text, logY: fc.boolean() }),
  },
  { requiredKeys: [] },
);
const documents = fc
  .tuple(text, source, knobs, extras)
  .map(([study, from, values, rest]): DesignDocument => ({ ...newDocument(study, from, values), ...rest }));

const SAMPLE = newDocument('accelerators', { example: '3mm', revision: 1 }, { budget: 5e4 });

it('carries any document through its link and through its file', () => {
  fc.assert(
    fc.property(documents, (document) => {
      expect(decodeLink(`https://example.org/tools/#${encodeLink(document)}`)).toEqual(document);
      expect(readDocument(JSON.parse(JSON.stringify(document)))).toEqual(document);
    }),
    { numRuns: 200 },
  );
});

it('keeps every byte of the files', () => {
  fc.assert(
    fc.property(
      files,
      (each) =>
        void expect(
          restoreSources(storeSources({ files: each, build: NO_BUILD_OPTIONS }) as never).files,
        ).toEqual(each),
    ),
  );
});

it('says so when a link is cut short at any place', () => {
  const link = encodeLink(SAMPLE);
  for (let length = 0; length < link.length; length++)
    expect(() => decodeLink(`#${link.slice(0, length)}`)).toThrow(/cut short/);
});

it('never takes a changed link for another design', () => {
  const link = encodeLink(SAMPLE);
  fc.assert(
    fc.property(fc.nat(link.length - 1), fc.string({ minLength: 1, maxLength: 1 }), (at, letter) => {
      let opened;
      try {
        opened = decodeLink(`#${link.slice(0, at)}${letter}${link.slice(at + 1)}`);
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      expect(opened).toEqual(SAMPLE);
    }),
    { numRuns: 500 },
  );
});

it('reads a link that was wrapped over lines and ends a sentence', () => {
  expect(decodeLink(`<http://127.0.0.1/#${encodeLink(SAMPLE).replace(/.{30}/g, '$&\r\n ')}>.`)).toEqual(
    SAMPLE,
  );
});

it('says so when a link or a file is from a newer version', () => {
  expect(() => decodeLink(`#v${DESIGN_VERSION + 1}.anything`)).toThrow(/newer Paretoscope/);
  expect(() => readDocument({ ...SAMPLE, version: DESIGN_VERSION + 1 })).toThrow(/newer Paretoscope/);
});

it('refuses a link that inflates hugely', () => {
  const packed = deflateSync(new Uint8Array(70 * 2 ** 20).fill(32), { level: 1 });
  const payload = toBase64Url(packed);
  expect(() =>
    decodeLink(`#v1.${payload.length.toString(36)}.${checksum(packed).toString(36)}.${payload}`),
  ).toThrow(/limit of 64 MiB/);
});

it('refuses a design that is nested without end', () => {
  const edited = JSON.parse('['.repeat(5000) + ']'.repeat(5000));
  expect(() => readDocument({ ...SAMPLE, edited })).toThrow(/nested/);
});

it('runs an older document through the chain of migrations', () => {
  const older = {
    format: SAMPLE.format,
    version: DESIGN_VERSION - 1,
    study: SAMPLE.study,
    source: SAMPLE.source,
    settings: SAMPLE.knobs,
  };
  expect(
    readDocument(older, { [DESIGN_VERSION - 1]: ({ settings, ...rest }) => ({ ...rest, knobs: settings }) }),
  ).toEqual(SAMPLE);
});

// These files are never changed or removed. A new version adds its own, and says here what the old ones become.
describe('stored links and files', () => {
  const folder = new URL('fixtures/', import.meta.url);
  const read = (name: string) => readFileSync(new URL(name, folder), 'utf8');
  const names = readdirSync(folder).flatMap((name) => /^(v\d+-.*)\.link$/.exec(name)?.[1] ?? []);

  it('exist for every version', () => {
    expect(new Set(names.map((name) => parseInt(name.slice(1)))).size).toBe(DESIGN_VERSION);
  });

  it.each(names)('%s opens whole', (name) => {
    const stored = JSON.parse(read(`${name}.json`));
    expect(readDocument(stored)).toEqual(stored);
    expect(decodeLink(read(`${name}.link`))).toEqual(stored);
  });
});
