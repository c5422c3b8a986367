// The result on one sheet of paper.
import { signal } from '@preact/signals';
import { Printer, X } from 'lucide-preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import { formatSize } from '../../../shared/bodies.ts';
import type { HoleFigures } from '../../../shared/design.ts';
import { methods, stages } from '../../../shared/options.ts';
import { referenceFinding } from '../../../shared/reference.ts';
import { formatMeasure } from '../../../shared/verdict.ts';
import { counted, formatCount, formatPlace } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { type Figure, FigureList } from '../../controls/sections.tsx';
import { colourScale, rulerReadings } from '../../scene/legend.ts';
import { pictures } from '../../scene/picture.ts';
import {
  currentFigures,
  formatLength,
  isStale,
  judgedResult,
  nameOf,
  resolutionOf,
  unitOf,
} from '../../state/derived.ts';
import { activity } from '../../state/jobs.ts';
import { showStage } from '../../state/reconstruct.ts';
import { type Scan, type State, state } from '../../state/state.ts';
import { presentShot, viewer } from '../../tools/camera.ts';
import { poseFor } from '../../viewer/camera-rig.ts';
import type { StageResult } from '../../worker/service.ts';
import { shapeFigures } from '../findings/figures.tsx';
import { referenceList } from '../findings/reference.tsx';
import { pageFindings } from '../findings/verdict.tsx';
import { Scale } from '../viewport/legend.tsx';

/** More of these would run over the page. */
const MOST_HOLES = 16;
const MOST_FINDINGS = 5;
const PICTURE_SIZE = { width: 400, height: 300, ratio: 2 };
/** On paper, no card lies over the picture's margin. */
const CLOSER = 0.88;

interface Subject {
  scan: Scan;
  result: StageResult;
}

export const isReportOpen = signal(false);

/** The result alone, coloured by its deviation if that is asked for and it has one. */
function viewOf(now: State, result: StageResult, isDeviation: boolean): State {
  const colouring = !isDeviation ? 'natural' : currentFigures(now) ? 'reference' : 'deviation';
  const display = {
    ...now.display,
    colouring,
    points: false,
    doubts: false,
    reference: false,
  } as const;
  const ruler = isDeviation ? [] : now.ruler;
  const plain = { comparing: false, preview: undefined, pairing: undefined, face: undefined };
  return {
    ...now,
    ...plain,
    selection: undefined,
    spotlight: undefined,
    display,
    ruler,
    stage: result.stage,
  };
}

function Picture({ view, result, label }: { view: State; result: StageResult; label: string }) {
  const [address, setAddress] = useState<string>();
  useEffect(() => {
    const shot = presentShot(view);
    const pose = poseFor({ ...shot, radius: CLOSER * shot.radius });
    setAddress(viewer.peek()?.snapshotOf(pictures(view)[0], pose, PICTURE_SIZE).toDataURL());
  }, [result, view.reference]);
  return address ? <img src={address} alt={label} /> : null;
}

function HoleTable({ holes, diameter }: { holes: HoleFigures[]; diameter: number }) {
  const now = state.value;
  const listed = holes.toSorted((a, b) => a.diameter - b.diameter).slice(0, MOST_HOLES);
  if (holes.length === 0) return <p>None was found.</p>;
  return (
    <>
      <table>
        <thead>
          <tr>
            {['Diameter', 'Depth', 'Entry', 'Axis'].map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {listed.map((hole) => (
            <tr key={hole.face}>
              <td>{formatLength(hole.diameter, now)}</td>
              <td>{formatLength(hole.depth, now) + (hole.through ? ', through' : '')}</td>
              <td>{formatPlace(hole.entry, diameter)}</td>
              <td>{formatPlace(hole.axis, 1)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {holes.length > MOST_HOLES && <p>And {counted(holes.length - MOST_HOLES, 'larger one')}.</p>}
    </>
  );
}

function Holes({ result }: { result: StageResult }) {
  const { cad } = state.value.results;
  if (cad && !isStale(cad, result))
    return <HoleTable holes={cad.figures.holes} diameter={result.scan.view.diameter} />;
  return (
    <p>
      {activity.value ? 'Looking for them…' : 'They were not looked for.'}{' '}
      {result.scan.info && !activity.value && (
        <Button label="Find the holes" onClick={() => showStage('cad')} />
      )}
    </p>
  );
}

function deviationList(now: State, { deviation, cleaning }: StageResult): Figure[] {
  const [unit, figures] = [unitOf(now), currentFigures(now)];
  const length = (value: number | undefined) => value !== undefined && formatMeasure(value, unit);
  if (figures) return [['Reference', now.reference?.files[0].name], ...referenceList(figures)];
  return [
    ['Points checked', deviation && formatCount(deviation.checked)],
    ['Tolerance', length(deviation?.tolerance)],
    ['Largest error', length(deviation?.max)],
    ['RMS error', length(deviation?.rms)],
    ['Noise', length(cleaning?.noise)],
  ];
}

function Sheet({ scan, result }: Subject) {
  const now = state.value;
  const { stage, bodies } = result;
  const [plain, coloured] = [false, true].map((isDeviation) => viewOf(now, result, isDeviation));
  const [scale, figures] = [colourScale(coloured), currentFigures(now)];
  const findings = [
    ...(figures ? [referenceFinding(figures, unitOf(now))] : []),
    ...pageFindings(now, scan),
  ];
  const weighty = findings.filter(({ tone }) => tone !== 'note');
  const ownSize = bodies.length === 1 && formatSize(bodies[0].size, unitOf(now), resolutionOf(now));
  const measured = rulerReadings(now).map(([name, value]): Figure => [
    `Ruler: ${name.toLowerCase()}`,
    value,
  ]);
  const kind =
    'method' in result.figures ? methods.labels[result.figures.method] : stages.labels[stage];
  return (
    <article class="sheet">
      <header>
        <h2>{nameOf(scan.input.source)}</h2>
        <p>{`${kind} · ${new Date().toLocaleDateString([], { dateStyle: 'long' })} · Alphasolid`}</p>
      </header>
      <ul class="findings">
        {weighty.slice(0, MOST_FINDINGS).map(({ tone, text }) => (
          <li key={text} class={tone}>
            {tone === 'warning' && <strong>Warning: </strong>}
            {text}
          </li>
        ))}
        {weighty.length > MOST_FINDINGS && (
          <li>And {weighty.length - MOST_FINDINGS} more, on the page.</li>
        )}
      </ul>
      <section>
        <Picture view={plain} result={result} label="The result" />
        <h3>Dimensions</h3>
        <FigureList
          figures={[...shapeFigures(now, result), ['On its own axes', ownSize], ...measured]}
        />
      </section>
      {scale && (
        <section>
          <Picture view={coloured} result={result} label="The result, coloured by its deviation" />
          <h3>Deviation</h3>
          <FigureList figures={deviationList(now, result)} />
          <Scale {...scale} />
        </section>
      )}
      <section class="wide">
        <h3>Holes</h3>
        <Holes result={result} />
      </section>
    </article>
  );
}

function OpenReport(subject: Subject) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    dialog.current?.showModal();
    return () => (isReportOpen.value = false);
  }, []);
  return (
    <dialog
      ref={dialog}
      class="card report"
      aria-label="Report"
      onClose={() => (isReportOpen.value = false)}
    >
      <div class="actions">
        <Button look="primary" icon={Printer} label="Print, or save as PDF" onClick={print} />
        <Button look="icon" icon={X} label="Close" onClick={() => dialog.current?.close()} />
      </div>
      <Sheet {...subject} />
    </dialog>
  );
}

export function Report() {
  const result = isReportOpen.value ? judgedResult(state.value) : undefined;
  const { scan } = state.value;
  return scan && result ? <OpenReport scan={scan} result={result} /> : null;
}
