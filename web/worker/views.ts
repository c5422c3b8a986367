export type * from '../../shared/stages/views.ts';
