import { useQuery } from "@tanstack/react-query";
import { useParams } from "react-router";
import { Async, Page } from "../../../components";
import { Editor } from "./Editor";
import { load } from "./stored";
import "./editor.css";

export function NewBridge() {
  return <Editor />;
}

export function EditBridge() {
  const { name = "" } = useParams();
  // Never from the cache: an old ETag could only end in a conflict.
  const bridge = useQuery({ queryKey: ["edit", name], queryFn: () => load(name), gcTime: 0, staleTime: Infinity });
  if (bridge.data) return <Editor key={name} opened={bridge.data} />;
  return (
    <Page title={name} back={{ to: "/bridges", label: "Bridges" }}>
      <Async query={bridge}>{() => null}</Async>
    </Page>
  );
}
