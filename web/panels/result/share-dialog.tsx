import { Check, Copy, Download, X } from 'lucide-preact';
import { useEffect, useRef, useState } from 'preact/hooks';

import { formatCount } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox } from '../../controls/fields.tsx';
import { Section } from '../../controls/sections.tsx';
import { type Links, links } from '../../link/share.ts';
import { save } from '../../state/save.ts';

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

function ModelLink({ link }: { link: string | undefined }) {
  return (
    <Section title="The model itself">
      {link ? (
        <>
          <CopyLink label="Link with the model" link={link} />
          <p class="hint">
            The surface is inside these {formatCount(link.length)} characters, without colour or
            fields. It opens with no scan, and is stored nowhere.
            {link.length > SAFE_CHARACTERS &&
              ' Some programs cut a link this long, so the file is safer.'}
          </p>
        </>
      ) : (
        <p>This model does not fit in a link. Send the file, or use a larger tolerance.</p>
      )}
      {(!link || link.length > SAFE_CHARACTERS) && (
        <Button icon={Download} label="Download the model file" onClick={() => save('json')} />
      )}
    </Section>
  );
}

function OpenDialog({ model, view }: Links) {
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
      <ModelLink link={model && styled(model)} />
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
