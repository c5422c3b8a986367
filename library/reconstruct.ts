// The library's one function. Each call has an engine of its own, so any number can run at once.
import { Failure, InputError } from '../shared/engine/failure.ts';
import { toleranceOf } from '../shared/finest-tolerance.ts';
import { type Format, FORMAT_NAMES, FORMATS } from '../shared/io/save.ts';
import { parseOption, parseValue } from '../shared/options.ts';
import { sectionPlane } from '../shared/planes.ts';
import { referenceFigures } from '../shared/reference.ts';
import { DEFAULT_STAGE } from '../shared/stages/table.ts';
import type { Finding } from '../shared/verdict.ts';
import type {
  CompareOptions,
  Options,
  Reconstruct,
  Reconstruction,
  ScanFile,
  WriteOptions,
} from './api.ts';
import {
  forProgrammers,
  givenFile,
  planOf,
  sourceOf,
  spellOption,
  type TakeFile,
} from './arguments.ts';
import { findingsOf } from './findings.ts';
import { inputOf, type Source } from './input.ts';
import { placedMesh } from './mesh.ts';
import { type Placement, placementOf, writeFile } from './output.ts';
import { cleanScan, loadScan, requestOf, type Result, runStages } from './pipeline.ts';
import { checkUnits, type Plan, stageFor, whyIdle } from './plan.ts';
import { compareScan } from './reference.ts';
import { reportOf } from './report.ts';
import { type Observer, Session, type Step, Turn } from './session.ts';
import type { Spawn } from './worker/protocol.ts';

/** What Node and browsers do differently. */
export interface Platform {
  /** Without a number of threads, takes one for each core. */
  spawner(threads: number | undefined): Spawn | Promise<Spawn>;
  takeFile: TakeFile;
}

function deepFreeze<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

function explained(thrown: unknown): Failure {
  const { kind, message } = Failure.from(thrown);
  return new Failure(kind, forProgrammers(message));
}

/** Throws InputError. */
function checkFile({ stage, bodies }: Result, format: Format, body: number | undefined): void {
  const offered = FORMAT_NAMES.filter((name) => FORMATS[name].stages.includes(stage));
  if (!offered.includes(format))
    throw new InputError(
      `The ${stage} stage cannot be written as "${format}". Choose from ${offered.join(', ')}.`,
    );
  if (body !== undefined && !Object.hasOwn(bodies, body))
    throw new InputError(`There is no body ${body}. They run from 0 to ${bodies.length - 1}.`);
}

/** The methods of a Reconstruction. They take their turns at its engine. */
function methodsOf(
  session: Session,
  result: Result,
  placement: Placement,
  { up }: Plan,
  takeFile: TakeFile,
) {
  let queue: Promise<unknown> = Promise.resolve();
  let isClosed = false;
  async function inTurn<Value>(work: (turn: Turn) => Promise<Value>): Promise<Value> {
    if (isClosed) throw new InputError('The result was closed. Write its files before that.');
    const done = queue.then(() => work(new Turn(session)));
    queue = done.catch(() => undefined);
    return done.catch((thrown: unknown) => Promise.reject(explained(thrown)));
  }
  function writeWithNotes(format: Format, { body, section: plane }: WriteOptions = {}) {
    return inTurn((turn) => {
      checkFile(result, format, body);
      const section = plane === undefined ? plane : parseValue(sectionPlane, 'section', plane);
      return writeFile(turn, result, { format, body, up, section }, placement);
    });
  }
  function compare(reference: ScanFile, { tolerance, inPlace }: CompareOptions = {}) {
    return inTurn(async (turn) => {
      const { scan, settings } = result;
      const asked =
        tolerance === undefined ? settings.tolerance : parseOption('tolerance', String(tolerance));
      const files = [await givenFile(reference, takeFile)];
      const comparison = await compareScan(turn, scan, settings, { files, align: !inPlace });
      const within = toleranceOf(asked, await cleanScan(turn, scan, settings), settings.unit);
      return { ...referenceFigures(comparison, within), distances: comparison.distances };
    });
  }
  return {
    writeWithNotes,
    write: async (format: Format, options?: WriteOptions) =>
      (await writeWithNotes(format, options)).bytes,
    compare,
    close() {
      isClosed = true;
      void queue.then(() => session.close());
    },
  };
}

async function run(session: Session, turn: Turn, source: Source, plan: Plan, takeFile: TakeFile) {
  const { settings } = plan;
  const opened = await turn.read(source, settings.columns);
  checkUnits(plan, opened);
  const stage = stageFor(plan, opened, DEFAULT_STAGE);
  const scan = await loadScan(turn, inputOf(source, settings), opened.kind === 'model');
  const result = await runStages(turn, scan, { stage, settings });
  const placement = await placementOf(turn, result);
  const mesh = placedMesh(
    await turn.ask('mesh', { ...requestOf(result), withFields: true }),
    scan.view,
    placement,
  );

  const idle = plan.given.flatMap((name): Finding[] => {
    const why = whyIdle(name, opened, stage);
    return why ? [{ tone: 'warning', text: `${spellOption(name)} has no effect: ${why}.` }] : [];
  });
  const findings = [...idle, ...findingsOf(scan, result, result.settings.unit)].map(
    ({ tone, text }) => ({ tone, text: forProgrammers(text) }),
  );
  const report = reportOf(result, placement, findings, turn.seconds);
  return deepFreeze<Reconstruction>({
    stage,
    mesh,
    report,
    ...methodsOf(session, result, placement, plan, takeFile),
  });
}

/** What `onProgress` throws goes to `fail`, since it would otherwise be thrown at no one. */
function observerOf({ onProgress }: Options, fail: (thrown: unknown) => void): Observer {
  let current: Step = 'read';
  return {
    begun: (step) => (current = step),
    progress({ step: text, fraction }) {
      try {
        onProgress?.({ step: current, text, fraction: Math.min(Math.max(fraction, 0), 1) });
      } catch (thrown) {
        fail(thrown);
      }
    },
  };
}

export function reconstructOn(platform: Platform): Reconstruct {
  return async (input, options = {}) => {
    const plan = planOf(options);
    const source = await sourceOf(input, platform.takeFile);
    const spawn = await platform.spawner(plan.threads);
    const { signal } = options;
    signal?.throwIfAborted();

    const session = new Session(spawn);
    const ending = new AbortController();
    ending.signal.addEventListener('abort', () => session.close());
    const abort = () => ending.abort(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      const observer = observerOf(options, (thrown) => ending.abort(thrown));
      const turn = new Turn(session, observer, ending.signal);
      return await run(session, turn, source, plan, platform.takeFile);
    } catch (thrown) {
      session.close();
      ending.signal.throwIfAborted();
      throw explained(thrown);
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  };
}
