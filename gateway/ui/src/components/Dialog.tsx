import { X } from "lucide-react";
import { useEffect, useId, useRef, useState, type ReactNode } from "react";

/** Open for as long as it is rendered. */
export function Dialog({
  title,
  wide,
  onClose,
  children,
}: {
  title: string;
  wide?: boolean;
  onClose: () => void;
  children: ReactNode;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement;
    if (!dialog.current?.open) dialog.current?.showModal();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog
      ref={dialog}
      className={wide ? "card wide" : "card"}
      aria-labelledby={id}
      onClose={(event) => event.target === dialog.current && onClose()}
    >
      <h2 id={id}>{title}</h2>
      <div className="stack">{children}</div>
      <button type="button" className="button quiet close" aria-label="Close" onClick={onClose}>
        <X />
      </button>
    </dialog>
  );
}

/** A button that asks before doing what cannot be undone. */
export function ConfirmButton({
  label,
  question,
  onConfirm,
  children,
}: {
  label: string;
  question: string;
  onConfirm: () => void;
  children?: ReactNode;
}) {
  const [asking, setAsking] = useState(false);
  return (
    <>
      <button type="button" className="button danger" onClick={() => setAsking(true)}>
        {label}
      </button>
      {asking && (
        <Dialog title={question} onClose={() => setAsking(false)}>
          {children && <p className="muted">{children}</p>}
          <div className="row end">
            <button type="button" className="button" onClick={() => setAsking(false)}>
              Keep it
            </button>
            <button
              type="button"
              className="button danger"
              onClick={() => {
                setAsking(false);
                onConfirm();
              }}
            >
              {label}
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}
