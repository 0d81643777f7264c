import { useParams } from "react-router";
import { Card, Page } from "../../components";
import type { JsonObject } from "../../rules/values";
import { ChannelFields } from "./ChannelFields";
import { DefinitionForm, StoredForm, type FieldsProps, type Kind } from "./DefinitionForm";
import { CHANNELS_PAGE, NEW_CHANNEL } from "./model";

const ADDED_BY_THE_API = ["tenant", "managed_by", "used_by", "error", "created_at", "updated_at"];

const CHANNEL: Kind = {
  what: "channel",
  path: "/alert-channels",
  draftOf: (stored: JsonObject) =>
    Object.fromEntries(Object.entries(stored).filter(([key]) => !ADDED_BY_THE_API.includes(key))),
  definitionOf: (draft) => draft,
  pageOf: () => CHANNELS_PAGE,
  Fields,
};

const back = { to: CHANNELS_PAGE, label: "Channels" };

export function NewChannel() {
  return (
    <Page title="New shared channel" back={back}>
      <DefinitionForm kind={CHANNEL} opening={{ blank: NEW_CHANNEL }} />
    </Page>
  );
}

export function EditChannel() {
  const { name = "" } = useParams();
  return (
    <Page title={name} intro="A change applies to every alert that notifies this channel." back={back}>
      <StoredForm kind={CHANNEL} name={name} />
    </Page>
  );
}

function Fields({ draft, opened, onChange, problemAt }: FieldsProps) {
  return (
    <Card>
      <ChannelFields
        shared
        label="Channel"
        channel={draft}
        keepsName={opened !== undefined}
        onChange={onChange}
        problemAt={problemAt}
      />
    </Card>
  );
}
