import { Check, Copy } from "lucide-react";
import { useState } from "react";

/** The clipboard API is there only on localhost and over TLS. */
async function copy(text: string, beside: HTMLElement): Promise<void> {
  if (isSecureContext) return navigator.clipboard.writeText(text);
  const area = Object.assign(document.createElement("textarea"), { value: text, className: "unseen" });
  beside.after(area);
  area.select();
  document.execCommand("copy");
  area.remove();
  beside.focus();
}

/** @param label shown unless `quiet` */
export function CopyButton({
  text,
  label = "Copy",
  quiet,
}: {
  text: string | (() => string);
  label?: string;
  quiet?: boolean;
}) {
  const [copied, setCopied] = useState(false);
  const onClick = async (button: HTMLElement) => {
    await copy(typeof text === "string" ? text : text(), button);
    setCopied(true);
    setTimeout(() => setCopied(false), 1500);
  };
  return (
    <button
      type="button"
      className={quiet ? "button quiet" : "button"}
      aria-label={label}
      onClick={(event) => void onClick(event.currentTarget)}
    >
      {copied ? <Check /> : <Copy />}
      {!quiet && label}
    </button>
  );
}

/** A URL, key or command, ready to be copied. */
export function Copyable({ text, label }: { text: string; label: string }) {
  return (
    <div className="copyable">
      <code>{text}</code>
      <CopyButton quiet text={text} label={`Copy ${label}`} />
    </div>
  );
}
