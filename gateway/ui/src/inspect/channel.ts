import type { Captured, Ticket } from "./api";

export type Link = "connecting" | "live" | "ended";

interface Message {
  event: string;
  payload: Captured & { event_id: string; timestamp: string; status: string; response?: { reason?: string } };
}

/** Follows an endpoint until it ends, through lost connections. Gives the way to stop. */
export function follow(
  { id, token }: Ticket,
  onLink: (link: Link) => void,
  onRequest: (request: Captured) => void,
): () => void {
  let socket: WebSocket;
  let timer: number | undefined;
  const stop = () => {
    clearTimeout(timer);
    socket.onclose = null;
    socket.close();
  };
  const connect = () => {
    socket = new WebSocket(`${location.origin.replace("http", "ws")}/socket`);
    socket.onopen = () =>
      socket.send(JSON.stringify({ topic: `anon_webhook:${id}`, event: "phx_join", payload: { token }, ref: "1" }));
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      const { event, payload } = JSON.parse(data) as Message;
      if (event === "webhook_received") onRequest({ ...payload, id: payload.event_id, inserted_at: payload.timestamp });
      else if (event === "phx_close" || payload.response?.reason === "expired") {
        stop();
        onLink("ended");
      } else if (payload.status === "ok") onLink("live");
      else if (payload.response?.reason === "unavailable") socket.close();
      else stop();
    };
    socket.onclose = () => {
      onLink("connecting");
      timer = window.setTimeout(connect, 5000);
    };
  };
  connect();
  return stop;
}
