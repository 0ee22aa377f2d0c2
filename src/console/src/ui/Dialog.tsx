import { useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';

export function Dialog({ title, onClose, children }: { title: string; onClose: () => void; children: ReactNode }) {
  const element = useRef<HTMLDialogElement>(null);
  const heading = useId();

  // The browser returns the focus to the button that opened a dialog only if it is closed before it leaves the page.
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);

  return (
    // A file input's own cancel event bubbles up to here.
    <dialog ref={element} aria-labelledby={heading} onCancel={(event) => event.target === element.current && onClose()}>
      <div className="stack">
        <h2 id={heading}>{title}</h2>
        {children}
      </div>
    </dialog>
  );
}

interface ButtonProps {
  label: string;
  /** The dialog's heading, if it is not the label. */
  title?: string;
  className?: string;
  children: (close: () => void) => ReactNode;
}

export function DialogButton({ label, title = label, className, children }: ButtonProps) {
  const [isOpen, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <button type="button" className={className} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {label}
      </button>
      {isOpen && (
        <Dialog title={title} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}
