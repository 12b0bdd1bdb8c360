import { Notification } from '@mantine/core';
import { useEffect, useState } from 'react';

interface Toast {
  message: string;
  isError?: boolean;
}

let show: ((toast: Toast) => void) | undefined;

export const toast = (message: string) => show?.({ message });
export const toastError = (error: Error) => show?.({ message: error.message, isError: true });

/** The outcome of the last action. An error stays until it is closed. */
export function Toasts() {
  const [current, setCurrent] = useState<Toast>();
  useEffect(() => {
    show = setCurrent;
    const timer = setTimeout(() => current?.isError || setCurrent(undefined), 5000);
    return () => clearTimeout(timer);
  }, [current]);
  return (
    <div className="toasts" aria-live="polite">
      {current && (
        <Notification
          withBorder
          role={current.isError ? 'alert' : 'status'}
          color={current.isError ? 'red' : 'green'}
          title={current.message}
          closeButtonProps={{ 'aria-label': 'Close' }}
          onClose={() => setCurrent(undefined)}
        />
      )}
    </div>
  );
}
