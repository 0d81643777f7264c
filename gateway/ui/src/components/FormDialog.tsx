import type { ReactNode } from "react";
import { useChange } from "../api/hooks";
import { Problem } from "./Async";
import { Dialog } from "./Dialog";

interface FormDialogProps<Result> {
  title: string;
  /** The label of the button that sends it. */
  action: string;
  done?: string;
  wide?: boolean;
  /** Gets the value of each field that has a `name`. */
  send: (values: Record<string, string | undefined>) => Promise<Result>;
  /** Shown in place of the form once it is sent. Without it, the dialog closes. */
  after?: (result: Result) => ReactNode;
  onClose: () => void;
  children: ReactNode;
}

/** Asks for a change, and stays open with the reason if that is refused. */
export function FormDialog<Result>({
  title,
  action,
  done,
  wide,
  send,
  after,
  onClose,
  children,
}: FormDialogProps<Result>) {
  const change = useChange(send, { done, inline: true });
  return (
    <Dialog title={title} wide={wide} onClose={onClose}>
      {change.isSuccess && after ? (
        <>
          {after(change.data)}
          <div className="row end">
            <button type="button" className="button primary" autoFocus onClick={onClose}>
              Done
            </button>
          </div>
        </>
      ) : (
        <form
          className="stack"
          autoComplete="off"
          onSubmit={(event) => {
            event.preventDefault();
            const values = Object.fromEntries(new FormData(event.currentTarget)) as Record<string, string>;
            change.mutate(values, { onSuccess: () => after ?? onClose() });
          }}
        >
          {children}
          {change.error && <Problem error={change.error} />}
          <div className="row end">
            <button type="button" className="button" onClick={onClose}>
              Cancel
            </button>
            <button className="button primary" disabled={change.isPending}>
              {action}
            </button>
          </div>
        </form>
      )}
    </Dialog>
  );
}
