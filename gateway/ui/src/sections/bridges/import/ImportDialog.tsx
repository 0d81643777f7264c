import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "../../../api/client";
import { useKeptDraft } from "../../../api/drafts";
import { useChange } from "../../../api/hooks";
import { formatJson } from "../../../api/json";
import { parseYaml } from "../../../api/yaml";
import { Dialog, Field, Problem, RestoredDraft } from "../../../components";
import { Code } from "../../../components/Code";
import { objectOf } from "../../../rules/values";
import { Changes, type Applied } from "./Changes";

const MOST_BYTES = 4 * 2 ** 20;

interface Draft {
  text: string;
  prune: boolean;
}

function apply({ text, prune }: Draft, dryRun: boolean): Promise<Applied> {
  const { bridges, transformations, ...others } = objectOf(parseYaml(text));
  if (!bridges) throw new Error("The file needs a list named bridges, as an export has.");
  const unknown = Object.keys(others).filter((key) => !key.startsWith("x-") && key !== "$schema");
  if (unknown.length > 0)
    throw new Error(`Only bridges and transformations can be imported. Leave out ${unknown.join(", ")}.`);
  return api("POST", "/bridges/apply", { bridges: [bridges].flat(), transformations, prune, dry_run: dryRun });
}

/** Without the numbers of waiting deliveries, which move all the time. */
const edits = ({ changes }: Applied) =>
  formatJson(changes.map(({ kind, name, action, differences }) => [kind, name, action, differences]));

/** What `sluice apply` does: it shows how a file differs from the stored bridges, and then makes them equal. */
export default function ImportDialog({ onClose }: { onClose: () => void }) {
  const kept = useKeptDraft<Draft>("import", { text: "", prune: false });
  const { draft, setDraft } = kept;
  const [fileError, setFileError] = useState<unknown>();
  const plan = useMutation({ mutationFn: async (tried: Draft) => apply(tried, true) });
  const commit = useChange(
    async (shown: Applied) => {
      if (edits(await plan.mutateAsync(draft)) !== edits(shown))
        throw new Error("Nothing was imported, because someone changed a bridge meanwhile. Check the changes again.");
      const applied = await apply(draft, false);
      kept.forget();
      return applied;
    },
    { inline: true },
  );
  const tried = plan.variables === draft;
  const planned = tried ? plan.data : undefined;
  const problem = fileError ?? (tried && (plan.error ?? commit.error));
  const change = (part: Partial<Draft>) => {
    setFileError(undefined);
    setDraft((before) => ({ ...before, ...part }));
  };
  const open = (file: File | undefined) => {
    if (file && file.size > MOST_BYTES) setFileError("The file is larger than 4 MB. Import it in parts.");
    else file?.text().then((text) => change({ text }), setFileError);
  };

  return (
    <Dialog wide title="Import bridges" onClose={onClose}>
      {commit.data ? (
        <>
          <Changes applied={commit.data} />
          <div className="row end">
            <button type="button" className="button primary" autoFocus onClick={onClose}>
              Done
            </button>
          </div>
        </>
      ) : (
        <>
          <RestoredDraft kept={kept} />
          <Field
            label="A YAML file"
            hint="Or paste it below. It lists bridges, as an export does. Each replaces the stored bridge of its name."
          >
            <input type="file" accept=".yaml,.yml,.json" onChange={({ target }) => open(target.files?.[0])} />
          </Field>
          <Code
            label="Bridges as YAML"
            language="yaml"
            value={draft.text}
            onChange={(text) => change({ text })}
            maxHeight="14rem"
          />
          <label className="checkbox">
            <input type="checkbox" checked={draft.prune} onChange={({ target }) => change({ prune: target.checked })} />
            Also delete the stored bridges that the file lacks
          </label>
          {planned && <Changes applied={planned} />}
          {!!problem && <Problem error={problem} />}
          <div className="row end">
            <button type="button" className="button" onClick={onClose}>
              Cancel
            </button>
            <button
              type="button"
              className="button"
              onClick={() => {
                commit.reset();
                plan.mutate(draft);
              }}
            >
              Show the changes
            </button>
            <button
              type="button"
              className="button primary"
              disabled={!planned?.changes.length || commit.isPending}
              onClick={() => planned && commit.mutate(planned)}
            >
              Apply them
            </button>
          </div>
        </>
      )}
    </Dialog>
  );
}
