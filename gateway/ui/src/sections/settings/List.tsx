import { Plus } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { Link } from "react-router";
import { api } from "../../api/client";
import { useChange, useMayChange, usePaged } from "../../api/hooks";
import { Async, Card, ConfirmButton, Empty, LoadMore, Table } from "../../components";
import type { Used } from "../../generated/api";
import { channelPage } from "../alerts/model";

interface ListProps<T> {
  /** In the singular, such as "key". */
  noun: string;
  about: ReactNode;
  path: string;
  columns: string[];
  onNew: () => void;
  /** A row, with its key. */
  children: (item: T) => ReactNode;
}

/** The frame that most tabs share. */
export function List<T>({ noun, about, path, columns, onNew, children }: ListProps<T>) {
  const list = usePaged<T>(path);
  return (
    <>
      <div className="row between">
        <p className="muted">{about}</p>
        {useMayChange() && (
          <button type="button" className="button primary" onClick={onNew}>
            <Plus />
            New {noun}
          </button>
        )}
      </div>
      <Card flush>
        <Async query={list} empty={<Empty title={`No ${noun}s yet`} />}>
          {(items) => (
            <Table items label={`${noun}s`} columns={[...columns, ""]}>
              {items.map(children)}
            </Table>
          )}
        </Async>
        <LoadMore list={list} />
      </Card>
    </>
  );
}

const MOST_USERS = 5;

/** A bridge's name, or another kind of item as KIND:NAME. */
function User({ name }: { name: string }) {
  const [kind, item] = name.split(":");
  if (item && kind === "channel") return <Link to={channelPage(item)}>channel {item}</Link>;
  return item ? <Link to={`/${kind}s/${item}`}>{`${kind} ${item}`}</Link> : <Link to={`/bridges/${name}`}>{name}</Link>;
}

export function UsedBy({ item: { used_by } }: { item: Used }) {
  if (used_by.length === 0) return <span className="muted">nothing</span>;
  return (
    <>
      {used_by.slice(0, MOST_USERS).map((name, index) => (
        <Fragment key={name}>
          {index > 0 && ", "}
          <User name={name} />
        </Fragment>
      ))}
      {used_by.length > MOST_USERS && ` and ${used_by.length - MOST_USERS} more`}
    </>
  );
}

/** What is in use cannot be deleted, and what is in the file cannot be changed. */
export function EditOrDelete({ path, item, onEdit }: { path: string; item: Used; onEdit: () => void }) {
  const mayChange = useMayChange();
  const remove = useChange(() => api("DELETE", `${path}/${item.name}`), { done: `Deleted ${item.name}.` });
  const editable = mayChange && item.managed_by === "api";
  return (
    <div className="row end">
      {item.managed_by === "file" && <span className="muted small">in the file, read-only</span>}
      {editable && item.used_by.length === 0 && (
        <ConfirmButton label="Delete" question={`Delete ${item.name}?`} onConfirm={remove.mutate}>
          No bridge, alert or channel uses it.
        </ConfirmButton>
      )}
      {editable && (
        <button type="button" className="button" onClick={onEdit}>
          Edit
        </button>
      )}
    </div>
  );
}
