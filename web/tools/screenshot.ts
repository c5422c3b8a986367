// Saves the picture, with a caption that holds what the page says beside it.
import { METHODS, methods } from '../../shared/options.ts';
import {
  type ColourScale,
  colourKey,
  colourScale,
  methodScores,
  rulerReadings,
} from '../scene/legend.ts';
import { stemOf } from '../state/derived.ts';
import { download } from '../state/save.ts';
import { type State, state } from '../state/state.ts';
import { PALETTES } from '../viewer/palettes.ts';
import { viewer } from './camera.ts';

/** In CSS pixels. */
const LINE = 20;
const MARGIN = 12;
const RAMP_WIDTH = 280;

type Pen = CanvasRenderingContext2D;
/** Draws one line of the caption, whose top is at y = 0. */
type Line = (pen: Pen, width: number) => void;

function text(words: string, left = MARGIN): Line {
  return (pen, width) => pen.fillText(words, left, LINE / 2, width - left - MARGIN);
}

function swatch(words: string, colour: string): Line {
  return (pen, width) => {
    text(words, MARGIN + 18)(pen, width);
    pen.fillStyle = colour;
    pen.fillRect(MARGIN, LINE / 2 - 6, 12, 12);
  };
}

function scaleLines({ title, map, ends: [low, high] }: ColourScale): Line[] {
  const ramp: Line = (pen) => {
    const gradient = pen.createLinearGradient(MARGIN, 0, MARGIN + RAMP_WIDTH, 0);
    const stops = PALETTES[map.palette];
    stops.forEach((colour, i) => gradient.addColorStop(i / (stops.length - 1), colour));
    pen.fillStyle = gradient;
    pen.fillRect(MARGIN, 4, RAMP_WIDTH, LINE - 8);
  };
  const labels: Line = (pen, width) => {
    text(low)(pen, width);
    pen.textAlign = 'right';
    pen.fillText(high, MARGIN + RAMP_WIDTH, LINE / 2);
  };
  return [text(title), ramp, labels];
}

/** Under each pane if they lie across, and else one after another in their order. */
function comparisonLines(now: State, across: boolean): Line[] {
  const columns = METHODS.map((method) => [
    methods.labels[method],
    ...methodScores(now, method).map((score) => score.join(': ')),
  ]);
  if (!across) return columns.flat().map((words) => text(words));
  const rows = Math.max(...columns.map(({ length }) => length));
  return Array.from({ length: rows }, (_, row): Line => (pen, width) => {
    columns.forEach((column, i) =>
      text(column.at(row) ?? '', MARGIN + (i * width) / columns.length)(pen, width),
    );
  });
}

function captionOf(now: State, across: boolean): Line[] {
  if (now.tour) return [];
  const scale = colourScale(now);
  return [
    ...(now.comparing ? comparisonLines(now, across) : []),
    ...rulerReadings(now).map((reading) => text(reading.join(': '))),
    ...colourKey(now).map((entry) => swatch(entry.text, entry.colour)),
    ...(scale ? scaleLines(scale) : []),
  ];
}

/** The picture keeps its clear background, and the caption is on white. */
export async function saveScreenshot(): Promise<void> {
  const [now, shown] = [state.peek(), viewer.peek()];
  if (!now.scan || !shown) return;
  const picture = shown.snapshot();
  const ratio = picture.width / shown.canvas.clientWidth;
  const lines = captionOf(now, picture.width > picture.height);
  const caption = lines.length > 0 ? LINE * lines.length + 2 * MARGIN : 0;
  const width = Math.max(picture.width / ratio, caption && RAMP_WIDTH + 2 * MARGIN);
  const size = { width: width * ratio, height: picture.height + caption * ratio };
  const sheet = Object.assign(document.createElement('canvas'), size);
  const pen = sheet.getContext('2d');
  if (!pen) return;

  pen.drawImage(picture, 0, 0);
  pen.setTransform(ratio, 0, 0, ratio, 0, picture.height);
  pen.fillStyle = 'white';
  pen.fillRect(0, 0, width, caption);
  Object.assign(pen, {
    fillStyle: '#17212b',
    font: '14px system-ui, sans-serif',
    textBaseline: 'middle',
  });
  lines.forEach((line, i) => {
    pen.save();
    pen.translate(0, MARGIN + i * LINE);
    line(pen, width);
    pen.restore();
  });
  const file = await new Promise<Blob | null>((resolve) => sheet.toBlob(resolve));
  if (file) download(file, `${stemOf(now.scan.input.source)}.png`);
}
