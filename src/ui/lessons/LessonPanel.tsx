import { type ReactElement, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { hasErrors, type Lesson } from '../../lessons/read-lesson';
import { accessUnder, type Stage, stageOf } from '../../lessons/stages';
import type { StoredLesson } from '../../model/design-document';
import { range } from '../../search/collections';
import { dialogAction } from '../shell/actions';
import { DiagnosticList } from '../shell/InputPane';
import { IS_EMBEDDED } from '../store/address';
import { useStudy } from '../store/derived';
import { useDocument } from '../store/document';
import { useKnobAccess } from '../store/knob-access';
import { IconButton } from '../widgets/Icon';
import { Menu, type MenuItem } from '../widgets/Menu';
import { AnswerSheet } from './AnswerSheet';
import { GoalCard } from './GoalCard';
import { goToStep, leaveLesson, lessonIn, showDesign } from './navigate';
import { PredictionCard } from './PredictionCard';
import { ProseView } from './ProseView';
import './lesson-layout.css';
import './lessons.css';

interface PageProps {
  lesson: Lesson;
  stored: StoredLesson;
  stage: Stage;
}

function Page({ lesson, stored, stage }: PageProps): ReactElement {
  if (hasErrors(lesson))
    return (
      <div className="callout error" role="alert">
        This lesson has errors. <DiagnosticList diagnostics={lesson.diagnostics} />
      </div>
    );
  if (stored.step === 0) return <ProseView prose={lesson.introduction} />;
  if (stored.step > lesson.steps.length) return <AnswerSheet lesson={lesson} stored={stored} />;
  const { question, debrief, goal, prediction } = lesson.steps[stored.step - 1];
  const task = { stage, answer: stored.answers?.[stored.step], children: <ProseView prose={debrief} /> };
  return (
    <>
      <ProseView prose={question} />
      {goal && <GoalCard goal={goal} {...task} />}
      {prediction && <PredictionCard prediction={prediction} {...task} />}
    </>
  );
}

function menuItems(stage: Stage): MenuItem[] {
  const reset = {
    label: 'Reset this step',
    hint: 'Its design as it was at first',
    run: () => void showDesign(stage.design),
  };
  const share = { label: 'Share or hand in…', run: dialogAction('share') };
  if (IS_EMBEDDED) return [reset, share];
  return [
    reset,
    share,
    { label: 'Edit the lesson…', run: dialogAction('write-lesson') },
    { label: 'All lessons…', run: dialogAction('lessons') },
    { label: 'Leave the lesson', hint: 'Keeps the design, and frees its knobs', run: leaveLesson },
  ];
}

function Footer({ lesson: { steps }, stored: { step, answers } }: Omit<PageProps, 'stage'>): ReactElement {
  const last = steps.length + Number(steps.some(({ goal, prediction }) => goal ?? prediction));
  return (
    <nav className="lesson-foot" aria-label="Steps of the lesson">
      <button
        type="button"
        aria-label="Previous step"
        disabled={step === 0}
        onClick={() => goToStep(Math.min(step - 1, last))}
      >
        ‹
      </button>
      <div className="lesson-dots">
        {range(steps.length).map((index) => (
          <button
            key={index}
            type="button"
            title={steps[index].title}
            aria-label={`Step ${index + 1}${answers?.[index + 1] ? ', answered' : ''}`}
            aria-current={step === index + 1 ? 'step' : undefined}
            data-answered={answers?.[index + 1] !== undefined}
            onClick={() => goToStep(index + 1)}
          >
            {index + 1}
          </button>
        ))}
      </div>
      <button type="button" className="primary" disabled={step >= last} onClick={() => goToStep(step + 1)}>
        {step === 0 ? 'Start' : step >= steps.length && last > steps.length ? 'Answers' : 'Next'}
      </button>
    </nav>
  );
}

function Panel({ stored }: { stored: StoredLesson }): ReactElement {
  const { text, start, step } = stored;
  const lesson = useMemo(() => lessonIn(text), [text]);
  const stage = useMemo(() => stageOf(lesson, start, step), [lesson, start, step]);
  const constraint = useStudy().constraint.knob;
  const id = useDocument((state) => state.id);
  const [isFolded, setFolded] = useState(false);
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    useKnobAccess.setState({ accessTo: (key) => accessUnder(stage.rules, key, constraint) });
    return () => useKnobAccess.setState(useKnobAccess.getInitialState());
  }, [stage, constraint]);
  useLayoutEffect(() => void body.current?.scrollTo({ top: 0 }), [step, text]);
  const heading =
    step === 0
      ? lesson.title
      : step > lesson.steps.length
        ? 'Answers'
        : `${step}. ${lesson.steps[step - 1].title}`;
  return (
    <aside className="lesson-panel" aria-label="Lesson" data-folded={isFolded}>
      <div className="lesson-head">
        <div>
          <h2 className="muted">{step === 0 ? 'Lesson' : lesson.title}</h2>
          <h3 aria-live="polite">{heading}</h3>
        </div>
        <Menu label={<span className="visually-hidden">Lesson menu</span>} items={() => menuItems(stage)} />
        <span className="lesson-fold">
          <IconButton
            name={isFolded ? 'plus' : 'minus'}
            label={isFolded ? 'Unfold the lesson' : 'Fold the lesson'}
            onClick={() => setFolded(!isFolded)}
          />
        </span>
        {!IS_EMBEDDED && <IconButton name="close" label="Leave the lesson" onClick={leaveLesson} />}
      </div>
      <div className="lesson-body" ref={body} tabIndex={0}>
        <Page key={`${id} ${step} ${text}`} lesson={lesson} stored={stored} stage={stage} />
      </div>
      {!hasErrors(lesson) && <Footer lesson={lesson} stored={stored} />}
    </aside>
  );
}

export default function LessonPanel(): ReactElement | null {
  const stored = useDocument((state) => state.document.lesson);
  return stored ? <Panel stored={stored} /> : null;
}
