// The stages, and how they follow each other. Every front end takes them from this table.
import { choice } from '../option-kinds.ts';

export const methods = choice({
  apatch: 'A-patches',
  subdivision: 'Subdivision',
  implicit: 'Implicit',
});

export type Method = keyof typeof methods.labels;
export const METHODS = Object.keys(methods.labels) as Method[];

export type Stage = 'solid' | 'reduced' | 'surface' | 'cad';

/** The settings that decide which stages run, and what they promise. */
interface Route {
  method: Method;
  vertices?: number | undefined;
}

interface StageInfo {
  label: string;
  /** The stage that it starts from. The first starts from the cleaned scan. */
  follows(route: Route): Stage | undefined;
  /** Whether it is made to stay within the tolerance of the points. */
  keepsTolerance(route: Route): boolean;
  /** Whether it is more than a mesh, so that a model file, a link or STEP can hold it. */
  isModel: boolean;
  /** Whether the page runs it only when the user turns to it. */
  isOnRequest?: true;
}

/** A stage reads the options of every stage above it. */
export const STAGE_TABLE: Record<Stage, StageInfo> = {
  solid: { label: 'Solid', follows: () => undefined, keepsTolerance: () => false, isModel: false },
  reduced: { label: 'Reduced', follows: () => 'solid', keepsTolerance: () => true, isModel: false },
  surface: {
    label: 'Surface',
    follows: ({ method }) => (method === 'implicit' ? 'solid' : 'reduced'),
    keepsTolerance: ({ method, vertices }) => method !== 'subdivision' || vertices === undefined,
    isModel: true,
  },
  cad: {
    label: 'CAD',
    follows: () => 'solid',
    keepsTolerance: () => true,
    isModel: true,
    isOnRequest: true,
  },
};

export const STAGES = Object.keys(STAGE_TABLE) as Stage[];

/** What is made unless another stage is asked for. */
export const DEFAULT_STAGE = 'surface' satisfies Stage;

export const stages = choice(
  Object.fromEntries(STAGES.map((stage) => [stage, STAGE_TABLE[stage].label])) as Record<
    Stage,
    string
  >,
);

/** The stages that lead to `last`, and `last` itself. */
export function stagesUpTo(last: Stage, route: Route): Stage[] {
  const before = STAGE_TABLE[last].follows(route);
  return [...(before ? stagesUpTo(before, route) : []), last];
}

/** The stages that can be had with these settings. */
export function offeredStages(route: Route): Stage[] {
  const usual = stagesUpTo(DEFAULT_STAGE, route);
  return STAGES.filter((stage) => STAGE_TABLE[stage].isOnRequest ?? usual.includes(stage));
}

export function keepsTolerance({ stage, settings }: { stage: Stage; settings: Route }): boolean {
  return STAGE_TABLE[stage].keepsTolerance(settings);
}

/** The one stage that a model file or a link holds. */
export function stageOfModel({ method }: { method: Method | 'cad' }): Stage {
  return method === 'cad' ? 'cad' : 'surface';
}
