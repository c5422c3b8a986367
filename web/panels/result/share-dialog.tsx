import { Check, Copy, Download, X } from 'lucide-preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import { DEFAULT_SETTINGS } from '../../../shared/options.ts';
import { formatCount } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox } from '../../controls/fields.tsx';
import { Section } from '../../controls/sections.tsx';
import { type Links, links, share } from '../../link/share.ts';
import { sharedResult } from '../../state/derived.ts';
import { changeSettings } from '../../state/reconstruct.ts';
import { save } from '../../state/save.ts';
import { state } from '../../state/state.ts';

/** Some mail and chat programs cut a link that is longer than this. */
const SAFE_CHARACTERS = 8000;

function CopyLink({ label, link }: { label: string; link: string }) {
  const field = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState<string>();
  const copy = async () => {
    // Where the clipboard is refused, the text is at least selected for the user to copy.
    field.current?.select();
    await navigator.clipboard.writeText(link);
    setCopied(link);
  };
  return (
    <div class="copy-link">
      <input ref={field} type="text" readOnly aria-label={label} value={link} />
      <Button
        icon={copied === link ? Check : Copy}
        label={copied === link ? 'Copied' : 'Copy'}
        onClick={() => void copy().catch(() => setCopied(undefined))}
      />
    </div>
  );
}

function TooLarge() {
  const method = sharedResult(state.value)?.settings.method;
  const fitCompactly = () => {
    links.value = undefined;
    changeSettings({ method: DEFAULT_SETTINGS.method });
    share();
  };
  if (!state.value.scan?.points) return <p>This model does not fit in a link. Send the file.</p>;
  if (method !== 'implicit' || state.value.stage === 'cad')
    return <p>This model does not fit in a link. Send the file, or use a larger tolerance.</p>;
  return (
    <>
      <p>An implicit surface has too many numbers for a link. Send the file, or use A-patches.</p>
      <Button label="Share as A-patches" onClick={fitCompactly} />
    </>
  );
}

function ModelLink({ link, hasColour }: { link: string | undefined; hasColour: boolean }) {
  return (
    <Section title="The model itself">
      {link ? (
        <>
          <CopyLink label="Link with the model" link={link} />
          <p class="hint">
            The model is inside these {formatCount(link.length)} characters, with{' '}
            {hasColour
              ? 'its name, its tolerance and a coarse colour'
              : 'its name and its tolerance'}
            . It opens with no scan, and no server sees it.
            {link.length > SAFE_CHARACTERS &&
              ' Some programs cut a link this long, so the file is safer.'}
          </p>
        </>
      ) : (
        <TooLarge />
      )}
      {(!link || link.length > SAFE_CHARACTERS) && (
        <Button icon={Download} label="Download the model file" onClick={() => save('json')} />
      )}
    </Section>
  );
}

function OpenDialog({ model, hasColour, view }: Links) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [embed, setEmbed] = useState(false);
  useEffect(() => dialog.current?.showModal(), []);
  const styled = (link: string) => (embed ? link.replace('#', '#embed&') : link);
  return (
    <dialog ref={dialog} class="card" aria-label="Share" onClose={() => (links.value = undefined)}>
      <header>
        <h2>Share</h2>
        <Button look="icon" icon={X} label="Close" onClick={() => dialog.current?.close()} />
      </header>
      <ModelLink link={model && styled(model)} hasColour={hasColour} />
      {view && (
        <Section title="This view">
          <CopyLink label="Link to this view" link={styled(view)} />
          <p class="hint">Opens the same scan with these settings, and fits it again.</p>
        </Section>
      )}
      <div class="section">
        <Checkbox
          label="Without the panels, to embed in a page"
          value={embed}
          onChange={setEmbed}
        />
        {!location.href.startsWith('https:') && (
          <p class="hint">
            These links lead to this copy of the app. On another copy, add the part from # on to its
            address.
          </p>
        )}
      </div>
    </dialog>
  );
}

export function ShareDialog() {
  return links.value ? <OpenDialog {...links.value} /> : null;
}
