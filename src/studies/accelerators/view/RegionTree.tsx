import { type KeyboardEvent, type ReactElement, useCallback, useMemo, useRef, useState } from 'react';
import { type SoftwareTime, softwareTimeOf } from '../../../hardware/software-time';
import { allCallees } from '../../../model/program-queries';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { regionPart, regionsAmong } from '../../../ui/inputs/program/regions';
import { focusPart, hover, useHighlight } from '../../../ui/store/highlight';
import { useSize } from '../../../ui/widgets/use-size';
import { regionsNamed } from '../../../model/region-keys';
import { briefTraits } from '../summary';
import { initiallyOpen, outlineOf, type Row, rowFinder } from './outline';
import type { Props } from './props';
import { RegionInspector } from './RegionInspector';
import { INDENT, ROW_HEIGHT, rowId, type RowState, TreeRow } from './TreeRow';

/** Each row's part in the design, with a few words for those that have a story. */
function markRows(
  time: SoftwareTime,
  rows: Row[],
  rowOf: ReturnType<typeof rowFinder>,
  { design, choices }: Props,
): { states: RowState[]; badges: Map<number, string> } {
  const { program } = time;
  const accelerators = design?.accelerators ?? [];
  const chosen = new Map(accelerators.map((accelerator) => [accelerator.region, accelerator]));
  const called = new Set(
    allCallees(
      program,
      accelerators.flatMap(({ region }) => program.regions[region].blocks),
    ),
  );
  const states: RowState[] = [];
  const badges = new Map<number, string>();
  rows.forEach(({ region, folded, parentRow }, index) => {
    const accelerator = folded ? undefined : chosen.get(region);
    const isInside =
      (parentRow !== null && states[parentRow] !== 'plain') || called.has(program.regions[region].function);
    states[index] = accelerator ? 'chosen' : isInside ? 'included' : 'plain';
    if (accelerator) badges.set(index, briefTraits(accelerator));
    else if (isInside && parentRow === null && !folded) badges.set(index, 'with its caller');
  });
  const hidden = accelerators
    .map(({ region }) => rowOf(region) ?? -1)
    .filter((index) => states[index] === 'plain');
  for (const index of hidden) {
    states[index] = 'holding';
    badges.set(index, `+${hidden.filter((other) => other === index).length} inside`);
  }
  for (const list of ['forced', 'forbidden'] as const) {
    for (const region of regionsNamed(program, choices[list])) {
      const index = rowOf(region) ?? -1;
      if (rows[index]?.region === region) badges.set(index, list);
    }
  }
  return { states, badges };
}

function Outline({ time, ...props }: Props & { time: SoftwareTime }): ReactElement {
  const { program } = time;
  const frame = useRef<HTMLDivElement>(null);
  const width = Math.max(300, useSize(frame).width - 16);
  const [toggled, setToggled] = useState<{ time: SoftwareTime; open: Set<string> } | null>(null);
  const open = useMemo(() => (toggled?.time === time ? toggled.open : initiallyOpen(time)), [toggled, time]);
  const rows = useMemo(() => outlineOf(time, open), [time, open]);
  const rowOf = useMemo(() => rowFinder(time, rows), [time, rows]);
  const { hovered, focused } = useHighlight();
  const [cursorKey, setCursorKey] = useState<string | null>(null);
  const cursor = rows.findIndex(({ key }) => key === cursorKey);
  const [inspected] = regionsAmong(program, focused ? [focused.part] : []);
  const hoveredRows = new Set(regionsAmong(program, hovered).map(rowOf));
  const { states, badges } = markRows(time, rows, rowOf, props);

  const toggleKey = useCallback(
    (key: string) =>
      setToggled({
        time,
        open: new Set(open.has(key) ? [...open].filter((other) => other !== key) : [...open, key]),
      }),
    [time, open],
  );
  const toggle = useCallback((row: Row) => toggleKey(row.key), [toggleKey]);
  const pick = useCallback((row: Row) => {
    setCursorKey(row.key);
    focusPart(regionPart(row.region));
  }, []);
  const revealed = cursor >= 0 ? cursor : inspected && rowOf(inspected);
  const reveal = useMemo(
    () => (revealed === undefined ? null : { x: 0, y: revealed * ROW_HEIGHT, width: 1, height: ROW_HEIGHT }),
    [revealed],
  );

  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rows[Math.max(0, cursor)];
    const moveTo = (index: number): void => {
      const next = rows[Math.max(0, Math.min(rows.length - 1, index))];
      setCursorKey(next.key);
      hover(next.folded ? undefined : [regionPart(next.region)]);
    };
    const actions: Record<string, () => void> = {
      ArrowDown: () => moveTo(cursor + 1),
      ArrowUp: () => moveTo(cursor - 1),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length),
      ArrowRight: () => (row.isOpen === false ? toggle(row) : moveTo(cursor + 1)),
      ArrowLeft: () => (row.isOpen ? toggle(row) : moveTo(row.parentRow ?? cursor)),
      Enter: () => (row.folded ? toggle(row) : pick(row)),
      Escape: () => focusPart(null),
    };
    if (!row || !(event.key in actions)) return;
    event.preventDefault();
    actions[event.key]();
  };

  const links = rows.map(({ parentRow, depth, isOpen }, index) =>
    parentRow === null
      ? ''
      : `M${(depth - 1) * INDENT + 5} ${(parentRow + 0.5) * ROW_HEIGHT + 5}V${(index + 0.5) * ROW_HEIGHT}h${isOpen === undefined ? INDENT + 5 : INDENT - 6}`,
  );
  return (
    <div className="region-tree" ref={frame}>
      <div className="picture-key">
        <span className="key-chosen">accelerator</span>
        <span className="key-included">inside one</span>
        <span>⊘ must stay in software</span>
        <label>
          <input type="checkbox" checked={open.has('glue')} onChange={() => toggleKey('glue')} /> cold blocks
        </label>
      </div>
      <ZoomPane
        label="Region tree"
        width={width}
        height={rows.length * ROW_HEIGHT}
        fit="width"
        resetOn={time}
        reveal={reveal}
      >
        <path className="tree-links" d={links.join('')} />
        <g
          role="tree"
          aria-label="Regions, with their share of the software's time"
          tabIndex={0}
          aria-activedescendant={rows[cursor] && rowId(rows[cursor])}
          onKeyDown={onKeyDown}
          onBlur={() => hover()}
        >
          {rows.map((row, index) => (
            <TreeRow
              key={row.key}
              {...{ program, row, index, width }}
              state={states[index]}
              badge={badges.get(index)}
              isHovered={hoveredRows.has(index)}
              isCurrent={index === cursor}
              onToggle={toggle}
              onPick={pick}
            />
          ))}
        </g>
      </ZoomPane>
      {inspected && <RegionInspector time={time} region={inspected} />}
    </div>
  );
}

export function RegionTree(props: Props): ReactElement {
  const { input, knobs } = props;
  return <Outline {...props} time={softwareTimeOf(input.program, input.technology, knobs.top)} />;
}
