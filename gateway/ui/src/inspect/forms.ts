import { target, type Captured } from "./api";

const SET_BY_CURL = ["host", "content-length", "connection", "transfer-encoding", "expect"];
const DEEPEST_INDENT = 20;

/** JSON with only its white space changed, so numbers, escapes and repeated keys stay as sent. Undefined for other text. */
export function indented(text: string): string | undefined {
  try {
    JSON.parse(text);
  } catch {
    return undefined;
  }
  let depth = 0;
  const line = () => `\n${"  ".repeat(Math.min(depth, DEEPEST_INDENT))}`;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*}|\[\s*]|[{}[\],:]|\s+/g, (token) => {
    if (token === "{" || token === "[") {
      depth++;
      return token + line();
    }
    if (token === "}" || token === "]") {
      depth--;
      return line() + token;
    }
    return token === "," ? `,${line()}` : token === ":" ? ": " : token.trim();
  });
}

export function hexDump(base64: string): string {
  const rows = atob(base64).match(/[^]{1,16}/g) ?? [];
  return rows
    .map((row, index) => {
      const hex = [...row].map((byte) => byte.charCodeAt(0).toString(16).padStart(2, "0")).join(" ");
      return `${(index * 16).toString(16).padStart(6, "0")}  ${hex.padEnd(47)}  ${row.replace(/[^ -~]/g, ".")}`;
    })
    .join("\n");
}

/** A control character pasted into a terminal would act on it, even between quotes. */
const CONTROLS = /[^\n -~\u00a0-\uffff]/g;
const quote = (text: string): string => `'${text.replace(CONTROLS, " ").replaceAll("'", "'\\''")}'`;

export function asCurl(request: Captured, url: string): string {
  const { method, headers, body, body_encoding } = request;
  const lines = [
    `curl --globoff ${method === "HEAD" ? "--head" : `-X ${quote(method)}`} ${quote(url + target(request))}`,
    ...Object.entries(headers)
      .filter(([name]) => !SET_BY_CURL.includes(name))
      .map(([name, value]) => `-H ${quote(value ? `${name}: ${value}` : `${name};`)}`),
  ].join(" \\\n  ");
  if (!body) return lines;
  if (body_encoding === "utf-8" && body.search(CONTROLS) < 0 && body.length < 32_000)
    return `${lines} \\\n  --data-raw ${quote(body)}`;
  const base64 =
    body_encoding === "base64"
      ? body
      : btoa(Array.from(new TextEncoder().encode(body), (byte) => String.fromCharCode(byte)).join(""));
  return `echo ${base64} | base64 -d | ${lines} \\\n  --data-binary @-`;
}
