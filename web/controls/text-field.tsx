import type { ComponentChildren } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';

import { Failure } from '../../shared/engine/failure.ts';
import { Row } from './fields.tsx';

interface TextFieldProps {
  label: string;
  help: string;
  value: string;
  placeholder?: string;
  /** Throws Failure if the text will not do. It may give a question, which is shown underneath. */
  onSubmit: (text: string) => ComponentChildren;
}

/** Keeps what was typed until it has been taken. */
export function TextField({ label, help, value, placeholder, onSubmit }: TextFieldProps) {
  const [draft, setDraft] = useState<string>();
  const [reply, setReply] = useState<{ problem?: string; question?: ComponentChildren }>({});
  const problemId = useId();
  const reset = () => {
    setDraft(undefined);
    setReply({});
  };
  useEffect(reset, [value]);
  const submit = (text: string) => {
    try {
      const question = onSubmit(text);
      if (question) setReply({ question });
      else reset();
    } catch (thrown) {
      setReply({ problem: Failure.from(thrown).message });
    }
  };
  const { problem, question } = reply;
  return (
    <>
      <Row caption={label} help={help}>
        <input
          type="text"
          aria-label={label}
          aria-invalid={!!problem}
          aria-describedby={problem && problemId}
          placeholder={placeholder}
          value={draft ?? value}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onChange={(event) => submit(event.currentTarget.value)}
        />
      </Row>
      {problem && (
        <p id={problemId} class="problem" role="alert">
          {problem}
        </p>
      )}
      {question}
    </>
  );
}
