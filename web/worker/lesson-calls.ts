// Adds the tour's calls to the engine's contract.
import type { Frame } from '../../shared/stages.ts';
import type { EngineLessons, LessonRequest } from './lessons.ts';

type LessonCalls = {
  [Step in keyof EngineLessons as `lesson ${Step}`]: {
    request: LessonRequest & { view: Frame };
    reply: EngineLessons[Step];
  };
};

declare module '../../shared/engine/calls.ts' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It merges with the original.
  interface Calls extends LessonCalls {}
}
