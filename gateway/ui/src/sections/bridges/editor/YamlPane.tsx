import type { CompletionSource } from "@codemirror/autocomplete";
import { Card, CopyButton, Problem } from "../../../components";
import { Code } from "../../../components/Code";
import { useEditing } from "./context";

/** Completes {{secret.NAME}}. YAML reads a value that begins with a brace as a mapping, so that one gets quotes. */
const secretNames =
  (names: string[]): CompletionSource =>
  (context) => {
    const typed = context.matchBefore(/\{\{[\w.-]*/);
    if (!typed) return null;
    const bare = /(:|^\s*-)\s+$/.test(context.state.sliceDoc(context.state.doc.lineAt(typed.from).from, typed.from));
    return {
      from: typed.from + 2,
      options: names.map((name) => ({
        label: name,
        apply(view, _completion, _from, to) {
          const closing = /^}{0,2}/.exec(view.state.sliceDoc(to, to + 2))?.[0] ?? "";
          const insert = bare ? `"{{${name}}}"` : `{{${name}}}`;
          view.dispatch({
            changes: { from: typed.from, to: to + closing.length, insert },
            selection: { anchor: typed.from + insert.length },
          });
        },
      })),
    };
  };

export function YamlPane({
  text,
  error,
  onType,
  onLeave,
  short,
}: {
  short: boolean;
  text: string;
  error: string | undefined;
  onType?: (text: string) => void;
  onLeave: () => void;
}) {
  const { secrets } = useEditing();
  return (
    <Card flush title="YAML" actions={<CopyButton quiet text={text} label="Copy the YAML" />}>
      {/* The focus stays here while another window has it, for instance to copy the next secret. */}
      <div
        onBlur={({ currentTarget, relatedTarget }) =>
          !currentTarget.contains(relatedTarget ?? document.activeElement) && onLeave()
        }
      >
        <Code
          label="The bridge as YAML"
          language="yaml"
          value={text}
          onChange={onType}
          complete={secretNames(secrets)}
          maxHeight={short ? "20rem" : "36rem"}
        />
      </div>
      {text.includes("•••") && (
        <p className="editor-foot small muted">
          A mark between bullets stands for a secret that you typed. The secret itself is saved.
        </p>
      )}
      {error && <Problem error={error} />}
    </Card>
  );
}
