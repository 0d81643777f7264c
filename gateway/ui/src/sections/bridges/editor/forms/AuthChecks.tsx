import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { useEditing } from "../context";
import { listAt, textAt, withValue, type Path } from "../definition";
import { HeaderRows } from "./HeaderRows";
import { Pick, Setting } from "./Setting";

const AUTH = ["source", "auth"];

const generated = (path: Path, label: string) => (
  <Setting path={path} label={label} kind="secret" placeholder="generated when you save" />
);

const CHECKS: Record<string, { title: string; fields: (at: (key: string) => Path) => ReactNode }> = {
  path_token: {
    title: "Token in the URL",
    fields: (at) => (
      <>
        {generated(at("token"), "Token")}
        <Setting path={at("query_param")} label="Query parameter" placeholder="none: it ends the path" />
      </>
    ),
  },
  hmac: {
    title: "HMAC signature",
    fields: (at) => (
      <>
        {generated(at("secret"), "Secret")}
        <Setting path={at("header")} label="Header" placeholder="X-Signature" />
        <Pick path={at("algorithm")} label="Algorithm" options={{ "": "SHA-256", sha1: "SHA-1", sha512: "SHA-512" }} />
        <Pick path={at("encoding")} label="Encoding" options={{ "": "Hex", base64: "Base64" }} />
        <Setting path={at("prefix")} label="Prefix" placeholder="none, or sha256=" />
        <Setting path={at("signed")} label="Signed string" placeholder="{body}" />
        <Setting path={at("timestamp")} label="Timestamp" placeholder="as headers.X-Timestamp" />
        <Setting path={at("tolerance")} label="Tolerance" kind="amount" placeholder="5m" />
      </>
    ),
  },
  bearer: { title: "Bearer token", fields: (at) => generated(at("token"), "Token") },
  basic: {
    title: "Basic credentials",
    fields: (at) => (
      <>
        <Setting path={at("username")} label="User name" />
        {generated(at("password"), "Password")}
      </>
    ),
  },
  headers: { title: "Header values", fields: (at) => <HeaderRows path={at("headers")} /> },
  ip_allowlist: {
    title: "Allowed addresses",
    fields: (at) => (
      <Setting path={at("allow")} label="Addresses" kind="list" hint="Addresses or CIDR ranges, parted by commas." />
    ),
  },
};

export function AuthChecks() {
  const { draft, change, readOnly } = useEditing();
  const checks = listAt(draft, AUTH);
  const open = textAt(draft, AUTH) === "none";
  const remove = (index: number) =>
    change((draft) => withValue(draft, checks.length > 1 ? [...AUTH, index] : AUTH, undefined));
  return (
    <>
      {checks.map((check, index) => {
        const type = textAt(check, ["type"]);
        const title = CHECKS[type]?.title ?? `Check ${index + 1}`;
        return (
          <div key={index} className="editor-item stack" role="group" aria-label={title}>
            <div className="row between">
              <h3>{title}</h3>
              {!readOnly && (
                <button
                  type="button"
                  className="button quiet"
                  aria-label={`Remove ${title}`}
                  onClick={() => remove(index)}
                >
                  <X />
                </button>
              )}
            </div>
            <div className="editor-fields">{CHECKS[type]?.fields?.((key) => [...AUTH, index, key])}</div>
          </div>
        );
      })}
      {!readOnly && !open && (
        <div className="row" role="group" aria-label="Add a check">
          {Object.entries(CHECKS).map(([type, { title }]) => (
            <button
              key={type}
              type="button"
              className="button"
              onClick={() => change((draft) => withValue(draft, [...AUTH, checks.length], { type }))}
            >
              <Plus />
              {title}
            </button>
          ))}
        </div>
      )}
      {checks.length === 0 && (
        <label className="editor-flag">
          <input
            type="checkbox"
            checked={open}
            disabled={readOnly}
            onChange={() => change((draft) => withValue(draft, AUTH, open ? undefined : "none"))}
          />
          Accept requests from anyone
        </label>
      )}
      {open && <p className="notice warn">Anyone who knows the URL can send events.</p>}
    </>
  );
}
