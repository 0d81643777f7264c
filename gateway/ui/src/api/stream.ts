import { ApiError, request } from "./client";

export interface StreamMessage {
  event: string;
  data: string;
  id?: string;
}

export interface StreamReader {
  onMessage: (message: StreamMessage) => void;
  /** The stream broke, or was refused. Unless the request itself is at fault, it is opened again. */
  onBreak: (error: unknown) => void;
}

const FIRST_WAIT_MILLIS = 1000;
const LONGEST_WAIT_MILLIS = 15_000;
/** Three heartbeats. */
const SILENCE_MILLIS = 30_000;

function parse(block: string): StreamMessage {
  const message: StreamMessage = { event: "message", data: "" };
  for (const line of block.split("\n")) {
    const colon = line.indexOf(": ");
    const name = line.slice(0, colon);
    if (name === "event" || name === "data" || name === "id") message[name] = line.slice(colon + 2);
  }
  return message;
}

/** Ends only by throwing. */
async function read(path: string, lastId: string | undefined, signal: AbortSignal, take: StreamReader["onMessage"]) {
  const connection = new AbortController();
  const drop = () => connection.abort();
  signal.addEventListener("abort", drop, { signal: connection.signal });
  let watchdog = setTimeout(drop, SILENCE_MILLIS);
  try {
    const reply = await request("GET", path, undefined, lastId ? { "Last-Event-ID": lastId } : {}, connection.signal);
    const chunks = reply.body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (;;) {
      const chunk = await chunks?.read();
      if (chunk?.value === undefined) throw new ApiError(0, "The stream ended.");
      clearTimeout(watchdog);
      watchdog = setTimeout(drop, SILENCE_MILLIS);
      const blocks = (rest + chunk.value).split("\n\n");
      rest = blocks.pop() ?? "";
      blocks.map(parse).forEach(take);
    }
  } finally {
    clearTimeout(watchdog);
    drop();
  }
}

/** Follows the gateway's server-sent events until aborted, resuming after a break. EventSource cannot send a key. */
export async function follow(path: string, signal: AbortSignal, { onMessage, onBreak }: StreamReader): Promise<void> {
  let lastId: string | undefined;
  let wait = FIRST_WAIT_MILLIS;
  while (!signal.aborted) {
    try {
      await read(path, lastId, signal, (message) => {
        lastId = message.id ?? lastId;
        wait = FIRST_WAIT_MILLIS;
        if (message.data) onMessage(message);
      });
    } catch (error) {
      if (signal.aborted) return;
      onBreak(error);
      if (error instanceof ApiError && error.status >= 400 && error.status < 429) return;
    }
    await new Promise((resume) => setTimeout(resume, wait));
    wait = Math.min(wait * 2, LONGEST_WAIT_MILLIS);
  }
}
