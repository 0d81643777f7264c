import { ApiError, api, withQuery } from "../../../api/client";
import { follow, type StreamMessage } from "../../../api/stream";
import type { ListedEvent, Replies } from "../../../generated/api";
import { only, termsOf, textOf, type Search, type Term } from "../search";

const ROWS = 50;
const TICK_MILLIS = 500;
const BUSY_MILLIS = 1500;
const QUIET_MILLIS = 5000;
/** A slow search is repeated less often, so that an open tab costs the gateway little. */
const REST_FACTOR = 5;
const STREAMED: Term[] = ["bridge", "status", "event_type"];

type Found = Replies["GET /events"];

export interface FeedState {
  rows?: ListedEvent[];
  error: Error | null;
  /** The cursor of the older events; null if there are none. */
  next: string | null;
  partial: boolean;
  /** How many have come since the rows last moved. */
  unseen: number;
  streamBroken: boolean;
}

/** One page of a search, kept current by repeating it. The stream only tells that there is something new to read. */
export class Feed {
  private state: FeedState = { error: null, next: null, partial: false, unseen: 0, streamBroken: false };
  private readonly listeners = new Set<() => void>();
  private arrivals = 0;
  private still = false;
  private reading = false;
  private readAt = 0;
  private restUntil = 0;

  constructor(
    private readonly search: Search,
    readonly cursor: string | null,
  ) {}

  get = () => this.state;

  subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  readSoon = () => {
    this.readAt = this.restUntil = 0;
  };

  /** While still, rows change where they stand, and none comes or goes. */
  keepStill(still: boolean): void {
    this.still = still;
  }

  forget(erased: string): void {
    this.set({ rows: this.state.rows?.filter(({ id }) => id !== erased) });
  }

  async firstAfter(cursor: string): Promise<string | null> {
    return (await api<Found>("GET", withQuery("/events", { ...this.search, limit: 1, cursor }))).data[0]?.id ?? null;
  }

  run(signal: AbortSignal): void {
    const timer = setInterval(() => this.tick(signal), TICK_MILLIS);
    signal.addEventListener("abort", () => clearInterval(timer));
    this.reading = false;
    this.readSoon();
    this.tick(signal);
    if (this.cursor || !termsOf(this.search).every((term) => STREAMED.includes(term))) return;
    void follow(withQuery("/events/stream", { ...only(this.search, STREAMED), sample: 1 }), signal, {
      onMessage: (message) => this.take(message),
      onBreak: () => this.set({ streamBroken: true }),
    });
  }

  private take({ event, data }: StreamMessage): void {
    if (event === "open") this.set({ streamBroken: false });
    if (event === "skipped") this.arrivals += (JSON.parse(data) as { count: number }).count;
    if (event !== "event") return;
    const arrival = JSON.parse(data) as ListedEvent;
    // A read may have been quicker than the stream.
    this.arrivals = this.state.rows?.some(({ id }) => id === arrival.id) ? 0 : this.arrivals + 1;
  }

  private tick(signal: AbortSignal): void {
    const { rows, unseen } = this.state;
    if (this.still && unseen !== this.arrivals) this.set({ unseen: this.arrivals });
    const settled = (this.search.filter ?? textOf(this.search) ?? this.cursor) && !this.still;
    const quiet = settled && !rows?.some((row) => row.delivery_counts.pending > 0);
    const wait = this.arrivals > 0 && !this.still ? 0 : quiet ? QUIET_MILLIS : BUSY_MILLIS;
    if (!this.reading && Date.now() >= Math.max(this.readAt + wait, this.restUntil)) void this.read(signal);
  }

  private async read(signal: AbortSignal): Promise<void> {
    this.reading = true;
    this.readAt = Date.now();
    let rest = 0;
    try {
      await (this.isHeld() ? this.readInPlace(signal) : this.readAfresh(signal));
    } catch (error) {
      if (signal.aborted) return;
      this.set({ error: error as Error });
      if (error instanceof ApiError && error.status === 400) rest = Infinity;
    }
    this.restUntil = this.readAt + rest + REST_FACTOR * (Date.now() - this.readAt);
    this.reading = false;
  }

  private isHeld(): boolean {
    return this.still && this.state.rows !== undefined;
  }

  private async readAfresh(signal: AbortSignal): Promise<void> {
    const before = this.arrivals;
    const { data, next, partial } = await this.find({ ...this.search, cursor: this.cursor }, signal);
    if (this.isHeld()) return this.update(data);
    this.arrivals = Math.max(0, this.arrivals - before);
    this.set({ rows: data, next, partial, unseen: 0, error: null });
  }

  /** By their ids, since a row may have ceased to match, as when its failed delivery is retried. */
  private async readInPlace(signal: AbortSignal): Promise<void> {
    const ids = this.state.rows?.map(({ id }) => id).join();
    if (ids) this.update((await this.find({ ids }, signal)).data);
  }

  private update(found: ListedEvent[]): void {
    this.set({ rows: this.state.rows?.map((row) => found.find(({ id }) => id === row.id) ?? row), error: null });
  }

  private find(terms: Record<string, string | null>, signal: AbortSignal): Promise<Found> {
    return api("GET", withQuery("/events", { ...terms, limit: ROWS, summaries: "true" }), undefined, {}, signal);
  }

  private set(change: Partial<FeedState>): void {
    this.state = { ...this.state, ...change };
    this.listeners.forEach((listener) => listener());
  }
}
