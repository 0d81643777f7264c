import type { Json } from "../../../api/json";
import { MASK } from "../../../api/types";
import { isExact } from "../../../rules/values";
import { SETTINGS, fieldsOf, type Section } from "../../../settings/declarations";
import { keyOf, leavesOf, valueAt, withValue, type Definition, type Path } from "./definition";

/** The secrets that were typed into a draft, by the marks that stand for them on screen. */
export type Hidden = Record<string, string>;

/** A mark needs no quotes in YAML, and what is left of a damaged one still has a bullet. */
const MARK = /(?<![\w•])•••new-[0-9a-f]{6}•••(?![\w•])/g;
/** Random, so that a mark which is pasted from another draft stands for nothing. */
const newMark = () => `•••new-${Math.random().toString(16).slice(2, 8).padEnd(6, "0")}•••`;

const CREDENTIAL_NAME = /secret|passw|credential|token|(api|access|auth|private)[-_]?key/i;
const HARMLESS_HEADER = /^(content-type|accept|user-agent|host)$/i;
/** A URL's password, the values in its query that may be credentials, and the parts of its path that look like tokens. */
const SECRET_IN_URL =
  /(?<=:\/\/[^/:@]*:)[^/]+(?=@)|(?<=[?&](?:[^=&]*(?:[Kk]ey|[Ss]ig|[Aa]uth|[Pp]ass|[Ss]ecret|[Tt]oken)[^=&]*|code)=)[^&#]+|(?<=[^/]\/|=)(?=[^/?&#]*[A-Z0-9])[^/?&#]{16,}/g;

/** How much of the value at a path is secret. */
function secrecyAt(section: Partial<Section>, value: Json | undefined, [step, ...rest]: Path): "all" | "url" | "none" {
  if (typeof step === "number") return secrecyAt(section, valueAt(value, [step]), rest);
  if (step === undefined) return "none";
  const field = fieldsOf({ fields: [], ...section }, value).find(({ key }) => key === step);
  const name = [step, ...rest].findLast((each) => typeof each === "string") ?? step;
  if (field?.secret) return field.address ? "url" : HARMLESS_HEADER.test(name) ? "none" : "all";
  // A plug-in's settings are not declared here, and neither is a key that is misspelt.
  if (!field || field.kind === "object")
    return CREDENTIAL_NAME.test(name) ? "all" : /url$|^database$/.test(name) ? "url" : "none";
  if (field.kind !== "section" || step === "transform") return "none";
  return secrecyAt(
    section === SETTINGS.source && step === "auth" ? SETTINGS.check : field,
    valueAt(value, [step]),
    rest,
  );
}

function secretsOf(draft: Definition) {
  const within = (key: string, section: Section) =>
    leavesOf(draft[key] ?? null).flatMap(([path, value]) => {
      const secrecy = secrecyAt(section, draft[key], path);
      const isText = typeof value === "string" || isExact(value);
      return secrecy !== "none" && isText ? [{ path: [key, ...path], text: String(value), secrecy }] : [];
    });
  return [...within("source", SETTINGS.source), ...within("destinations", SETTINGS.destination)];
}

/** Nothing, a mask or what is left of one, or a reference. */
const givesNothingAway = (text: string) => text === "" || text.includes(MASK) || /^\[red|cted]$|\{\{|\$\{/.test(text);

/**
 * The draft with a mark in place of each secret, and the marks in it. A secret that is already hidden keeps its mark.
 *
 * @param stored the bridge as the gateway gave it, in which nothing needs hiding
 */
export function hide(draft: Definition, known: Hidden, stored: Definition = {}): { shown: Definition; hidden: Hidden } {
  const given = new Set(secretsOf(stored).map(({ text }) => text));
  const hidden: Hidden = {};
  function markOf(secret: string): string {
    if (givesNothingAway(secret)) return secret;
    const mark = Object.entries({ ...known, ...hidden }).find(([, text]) => text === secret)?.[0] ?? newMark();
    hidden[mark] = secret;
    return mark;
  }
  const shown = secretsOf(draft).reduce((rest, { path, text, secrecy }) => {
    const marked = given.has(text) ? text : secrecy === "all" ? markOf(text) : text.replace(SECRET_IN_URL, markOf);
    return marked === text ? rest : withValue(rest, path, marked);
  }, draft);
  return { shown, hidden };
}

/** Puts each secret back in place of its mark. A mark that was edited would otherwise be saved as the secret. */
export function reveal(shown: Definition, hidden: Hidden): { definition: Definition } | { error: string } {
  const damaged = secretsOf(shown).find(({ text }) =>
    text.replace(MARK, (mark) => (mark in hidden ? "" : mark)).includes("•"),
  );
  if (damaged)
    return {
      error: `${keyOf(damaged.path)} has a mark that stands for no secret. Undo that, or write the whole value.`,
    };
  const definition = leavesOf(shown).reduce((rest, [path, text]) => {
    const whole = typeof text === "string" ? text.replace(MARK, (mark) => hidden[mark] ?? mark) : text;
    return whole === text ? rest : withValue(rest, path, whole);
  }, shown);
  return { definition };
}

/** Whether text that was read from the YAML has a secret that no mark stands for. */
export const showsSecret = (read: Definition, stored: Definition | undefined): boolean =>
  Object.values(hide(read, {}, stored).hidden).some((text) => text.replace(MARK, "") !== "");
