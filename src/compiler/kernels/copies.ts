import { bytesOfType } from '../../model/kernel/arithmetic';
import { binary, cast, literal, valueOf } from '../../model/kernel/build';
import type { Expression } from '../../model/kernel/kernel';
import { freshName, pitchesOf } from '../../model/kernel/walk';
import type { Builder } from './builder';
import { type Place, referenceTo } from './storage';

function repeat(builder: Builder, limit: Expression, work: (index: Expression) => void): void {
  const index = builder.variables.temporary('at', 'int');
  const [body] = builder.capture(() => work(index));
  const { at } = builder;
  const name = freshName(builder.loopNames, `L${at.line}`);
  builder.emit({
    kind: 'for',
    name,
    iterator: index.name,
    from: literal(0),
    limit,
    step: 1,
    body,
    endLine: at.line,
    ...at,
  });
}

const isPlace = (source: Place | Expression): source is Place => 'storage' in source;

/** Copies a struct or a row, or fills it with one value. */
export function copyObject(builder: Builder, target: Place, source: Place | Expression): void {
  const { storage, subscripts } = target;
  const both = (change: (place: Place) => Place): void =>
    copyObject(builder, change(target), isPlace(source) ? change(source) : source);
  const length = storage.variable?.dimensions[subscripts.length];
  if (storage.fields)
    for (const name of storage.fields.keys())
      both((place) => ({ ...place, storage: place.storage.fields?.get(name) ?? { name } }));
  else if (length)
    repeat(builder, literal(length), (index) =>
      both((place) => ({ ...place, subscripts: [...place.subscripts, index] })),
    );
  else
    builder.set(referenceTo(target, builder.at), isPlace(source) ? referenceTo(source, builder.at) : source);
}

/** memcpy between arrays of one shape, and memset of zeros or of bytes. */
export function copyBytes(
  builder: Builder,
  target: Place,
  source: Place | Expression,
  bytes: Expression,
): void {
  const unitOf = ({ storage: { variable }, subscripts }: Place): string | undefined =>
    variable && subscripts.length > 0
      ? [variable.type, ...variable.dimensions.slice(subscripts.length)].join()
      : undefined;
  const { variable } = target.storage;
  if (!variable || !unitOf(target))
    return builder.refuse('copies or fills the bytes of something that is not an array of numbers');
  const unitBytes = bytesOfType(variable.type) * pitchesOf(variable)[target.subscripts.length - 1];
  const isAlike = isPlace(source)
    ? unitOf(source) === unitOf(target)
    : valueOf(source) === 0 || bytesOfType(variable.type) === 1;
  if (!isAlike || (valueOf(bytes) ?? 0) % unitBytes !== 0)
    builder.refuse('copies or fills bytes in a way that is not element by element');
  repeat(builder, binary('/', cast(bytes, 'int'), literal(unitBytes)), (index) => {
    const shift = (place: Place): Place => ({
      ...place,
      subscripts: place.subscripts.with(
        -1,
        binary('+', place.subscripts[place.subscripts.length - 1], index),
      ),
    });
    copyObject(builder, shift(target), isPlace(source) ? shift(source) : source);
  });
}
