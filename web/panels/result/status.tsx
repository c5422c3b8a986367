import { CircleAlert, Info, X } from 'lucide-preact';

import { Button } from '../../controls/buttons.tsx';
import { activity, cancel, stop } from '../../state/jobs.ts';
import { type Message, state, update } from '../../state/state.ts';
import { Columns } from '../input/columns.tsx';

function Activity() {
  if (!activity.value) return null;
  const { step, fraction, stage } = activity.value;
  return (
    <div class="card activity">
      <div>
        <span>{step}…</span>
        <progress aria-label={step} value={fraction} />
      </div>
      {state.value.preview && stage === 'surface' && state.value.scan?.threaded && (
        <Button label="Stop and keep" onClick={stop} />
      )}
      <Button label="Cancel" shortcut="Esc" onClick={() => cancel()} />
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
  const { message } = state.value;
  return (
    <div class="status">
      {message && <Notice {...message} />}
      {message?.columns && (
        <div class="card columns">
          <Columns {...message.columns} />
        </div>
      )}
      <Activity />
    </div>
  );
}
