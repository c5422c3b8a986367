import { CircleAlert, Info, Play, X } from 'lucide-preact';

import { Button } from '../../controls/buttons.tsx';
import { isUnfinished } from '../../state/derived.ts';
import { activity, cancelActivity, isOpening } from '../../state/jobs.ts';
import { finish, stopAndKeep } from '../../state/reconstruct.ts';
import { type Message, state, update } from '../../state/state.ts';
import { ColumnsPicker } from '../input/columns.tsx';

function Activity() {
  const { preview, settings, embedded, stage, comparing, tour } = state.value;
  if (!activity.value) {
    // An embed has no panel to offer this in.
    const isShort = embedded && isUnfinished(state.value);
    return isShort ? (
      <div class="card">
        <Button icon={Play} label="Finish the surface" onClick={finish} />
      </div>
    ) : null;
  }
  const { step, fraction } = activity.value;
  const isWatched = stage === 'surface' && !comparing && !tour;
  const canStop = isWatched && !!preview?.record && !settings.kept && !isOpening.value;
  return (
    <div class="card activity">
      <div>
        <span>{step}…</span>
        <progress aria-label={step} value={fraction} />
      </div>
      {canStop && <Button label="Stop and keep" onClick={stopAndKeep} />}
      <Button label="Cancel" shortcut="Esc" onClick={cancelActivity} />
    </div>
  );
}

function Notice({ tone, text, action }: Message) {
  const dismiss = () => update({ message: undefined });
  const act = () => {
    dismiss();
    action?.run();
  };
  return (
    <div class={`card message ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      {tone === 'error' ? <CircleAlert size={18} aria-hidden /> : <Info size={18} aria-hidden />}
      <p>{text}</p>
      {action && <Button label={action.label} onClick={act} />}
      <Button look="icon" icon={X} label="Dismiss" onClick={dismiss} />
    </div>
  );
}

/** What the engine is doing, and the last thing that the user should know. */
export function Status() {
  const { message, columns } = state.value;
  return (
    <div class="status">
      {message && <Notice {...message} />}
      {columns && <ColumnsPicker {...columns} />}
      <Activity />
    </div>
  );
}
