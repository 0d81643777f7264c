import { useQueries } from "@tanstack/react-query";
import { api, withQuery } from "../../../api/client";
import type { Page } from "../../../api/types";
import { Dialog, Problem } from "../../../components";
import { Diff } from "../../../components/Diff";
import { PreviewPanel } from "../../../rules";
import { useEditing } from "./context";
import { isOpen } from "./credentials";
import type { Definition } from "./definition";
import { fatesOf, namesOf } from "./origins";
import { Warnings } from "./Problems";
import type { Stored } from "./stored";

const MOST_COUNTED = 100;

interface SaveDialogProps {
  stored: Stored;
  sent: Definition;
  /** Absent if the changes can only be previewed. */
  onSave?: (definition: Definition) => void;
  onClose: () => void;
}

/** Everything that a save would change, before it does. */
export function SaveDialog({ stored, sent, onSave, onClose }: SaveDialogProps) {
  const { draft, shown } = useEditing();
  const { renamed, removed } = fatesOf(stored.definition, sent);
  const backlogs = useQueries({
    queries: (onSave ? removed : []).map((destination) => ({
      queryKey: ["backlog", stored.name, destination],
      queryFn: () =>
        api<Page<unknown>>(
          "GET",
          withQuery("/deliveries", { bridge: stored.name, destination, status: "pending", limit: MOST_COUNTED }),
        ),
      gcTime: 0,
    })),
  });
  return (
    <Dialog wide title={onSave ? "Save these changes?" : "What these changes would do"} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          const answers = new FormData(event.currentTarget);
          const cancelled = removed.filter((name) => answers.get(name) === "cancel");
          onSave?.(cancelled.length > 0 ? { ...sent, cancel_backlog_of: cancelled } : sent);
        }}
      >
        {isOpen(draft) && !isOpen(stored.definition) && (
          <p className="notice bad">The source becomes open: anyone who knows its URL will be able to send events.</p>
        )}
        <Warnings />
        <Diff label="Changes to the definition" before={stored.definition} after={shown} />
        {renamed.map(({ from, to }) => (
          <p key={to}>
            <strong>{from}</strong> is renamed to <strong>{to}</strong>, and keeps its credentials and its pending
            deliveries.
          </p>
        ))}
        {backlogs.map(({ data, error, refetch }, index) => {
          const name = removed[index] ?? "";
          const heir = renamed.some(({ to }) => to === name)
            ? "renamed"
            : namesOf(sent).includes(name)
              ? "new"
              : "none";
          if (error) return <Problem key={name} error={error} retry={refetch} />;
          return !!data?.data.length && <BacklogQuestion key={name} name={name} backlog={data} heir={heir} />;
        })}
        <h3>What would change for recent events</h3>
        <PreviewPanel name={stored.name} bridge={sent} />
        <div className="row end">
          <button type="button" className="button" onClick={onClose}>
            Keep editing
          </button>
          {onSave && (
            <button className="button primary" disabled={backlogs.some(({ isSuccess }) => !isSuccess)}>
              Save
            </button>
          )}
        </div>
      </form>
    </Dialog>
  );
}

/** @param heir the destination that has the removed one's name in the draft */
function BacklogQuestion({
  name,
  backlog,
  heir,
}: {
  name: string;
  backlog: Page<unknown>;
  heir: "renamed" | "new" | "none";
}) {
  const count = backlog.data.length;
  const answer = (value: string, text: string) => (
    <label className="checkbox">
      <input type="radio" required name={name} value={value} />
      {text}
    </label>
  );
  return (
    <fieldset className="editor-item editor-question">
      <legend>
        {name} is removed, and has {backlog.next && "more than "}
        {count} pending {count === 1 ? "delivery" : "deliveries"}
      </legend>
      {answer("cancel", "Cancel them. Their events stay in the history.")}
      {heir === "none" &&
        answer("keep", `Keep them until they expire. They are sent if a new destination is named ${name}.`)}
      {heir === "new" && answer("keep", `Send them to the new destination named ${name}.`)}
      {heir === "renamed" && (
        <p className="small muted">
          They cannot wait, because another destination takes this name. To deliver them first, keep editing.
        </p>
      )}
    </fieldset>
  );
}
