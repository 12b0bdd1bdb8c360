import { Button, Group, Modal, Stack, Text, type ButtonProps } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useEffect, useRef, type ComponentProps, type ReactNode } from 'react';
import { useCommand } from '../api/queries.js';
import { useRefusal, type Need } from '../shell/session.js';
import { sortErrors, type FieldErrors } from './field-errors.js';
import { ErrorNotice } from './notice.js';
import { toast, toastError } from './toasts.js';

type WriteButtonProps = ButtonProps & Need & Pick<ComponentProps<'button'>, 'onClick' | 'type'>;

/** Every button that changes something, so that a key which may not do that sees it disabled. */
export function WriteButton({ disabled, scope, ofAll, ...props }: WriteButtonProps) {
  const refusal = useRefusal({ scope, ofAll });
  return <Button disabled={disabled || refusal !== undefined} title={refusal} {...props} />;
}

/** Does the work, and resolves with what to tell the user, if anything. */
type Work = () => Promise<string | void>;

function useWork(work: Work) {
  return useCommand(async () => {
    const outcome = await work();
    if (outcome) toast(outcome);
  });
}

export function Action({ run, ...props }: ButtonProps & Need & { run: Work }) {
  const { mutate, isPending } = useWork(run);
  // Not `loading`, which disables the button and so takes the keyboard's focus from it.
  const start = () => isPending || mutate(undefined, { onError: toastError });
  return <WriteButton onClick={start} data-disabled={isPending || undefined} {...props} />;
}

interface FormProps extends Need {
  submit: string;
  run: Work;
  /** It cannot be undone. */
  danger?: boolean;
  onCancel?: () => void;
  /** Another button, after the form's own. */
  beside?: ReactNode;
  /** The API's names of the fields that show their own errors. */
  fields?: string[];
  children?: ReactNode | ((errors: FieldErrors) => ReactNode);
}

/** The server validates. Its message appears at the field or by the button, and what was typed stays. */
export function Form({ submit, run, danger, onCancel, beside, fields = [], children, ...need }: FormProps) {
  const { mutate, error, isPending } = useWork(run);
  const { byField, rest } = sortErrors(error?.message, fields);
  const form = useRef<HTMLFormElement>(null);
  const isRunning = useRef(false);
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [error]);
  return (
    <form
      ref={form}
      onSubmit={(event) => {
        event.preventDefault();
        // A double click comes before the next render.
        if (isRunning.current) return;
        isRunning.current = true;
        mutate(undefined, { onSettled: () => (isRunning.current = false) });
      }}
    >
      <Stack gap="sm">
        {typeof children === 'function' ? children(byField) : children}
        <ErrorNotice message={rest} />
        <Group gap="xs" mt={4}>
          <WriteButton
            {...need}
            type="submit"
            variant="filled"
            color={danger ? 'red' : undefined}
            loading={isPending}
          >
            {submit}
          </WriteButton>
          {onCancel && <Button onClick={onCancel}>Cancel</Button>}
          {beside}
        </Group>
      </Stack>
    </form>
  );
}

interface DialogProps extends Pick<
  FormProps,
  'submit' | 'run' | 'danger' | 'fields' | 'children' | keyof Need
> {
  button: string;
  title: string;
  explanation?: string;
  onOpen?: () => void;
  onClose?: () => void;
}

/** An action that asks first: for a yes, or for what `children` take in. */
export function DialogAction({
  button,
  title,
  explanation,
  run,
  children,
  onOpen,
  onClose,
  ...form
}: DialogProps) {
  const [opened, { open, close }] = useDisclosure(false, { onOpen, onClose });
  return (
    <>
      <WriteButton scope={form.scope} ofAll={form.ofAll} onClick={open}>
        {button}
      </WriteButton>
      <Modal opened={opened} onClose={close} title={title}>
        <Form
          {...form}
          onCancel={close}
          run={async () => {
            const outcome = await run();
            close();
            return outcome;
          }}
        >
          {(errors) => (
            <>
              {explanation && <Text size="sm">{explanation}</Text>}
              {typeof children === 'function' ? children(errors) : children}
            </>
          )}
        </Form>
      </Modal>
    </>
  );
}
