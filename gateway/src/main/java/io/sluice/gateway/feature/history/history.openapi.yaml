paths:
  /events:
    get:
      operationId: listEvents
      summary: Search events
      parameters:
        - &ids {name: ids, description: "Up to 100 ids of events or of their deliveries, separated by commas."}
        - &bridge {name: bridge}
        - &status {name: status, schema: {$ref: EventStatus}}
        - &transaction_id {name: transaction_id}
        - &transaction_ids {name: transaction_ids, description: Another name for `transaction_id`.}
        - &provider_status {name: provider_status}
        - &event_type {name: event_type}
        - &idempotency_key {name: idempotency_key}
        - &replay_of {name: replay_of}
        - &q {name: q, description: "A text that its body, path, query, type or key contains, in any letter case, as sent or decoded."}
        - &anywhere {name: anywhere, description: "In place of `q`. It also finds whole words of a header's value, the sender's address or the trace id."}
        - &destination {name: destination, description: It has a delivery to this destination.}
        - &delivery_status {name: delivery_status, description: "The status of at least one of its deliveries, or of that to `destination`.", schema: {$ref: DeliveryStatus}}
        - &cause {name: cause, description: "From a problem's `search`. It needs `destination` and a `delivery_status` of failed or pending, or the `status` rejected."}
        - &from {name: from, description: Received at or after this time., schema: {$ref: Time}}
        - &to {name: to, description: Received before this time., schema: {$ref: Time}}
        - &filter {name: filter, description: "A filter on its content, as JSON."}
        - {name: summaries, description: Adds `body_line` and `results` to each event., schema: {type: boolean}}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        200:
          description: Newest first.
          schema:
            $ref: Page
            required: [partial]
            properties:
              partial: {type: boolean, description: Time ran out before the page was full. Use `next` to continue.}
              data:
                type: array
                items: {$ref: ListedEvent}
        429: {description: Too many searches are running.}
  /events/count:
    get:
      operationId: countEvents
      summary: Count the events that a search finds
      parameters:
        - *ids
        - *bridge
        - *status
        - *transaction_id
        - *transaction_ids
        - *provider_status
        - *event_type
        - *idempotency_key
        - *replay_of
        - *q
        - *anywhere
        - *destination
        - *delivery_status
        - *cause
        - *from
        - *to
        - *filter
        - {name: replayable, description: Counts only the events that a bulk replay would send., schema: {type: boolean}}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        200:
          description: "If time ran out, `exact` is false, and `next` is a cursor from which to count the rest."
          schema:
            type: object
            required: [count, exact, next, as_of]
            properties:
              count: {type: integer}
              exact: {type: boolean}
              next: {$ref: TextOrNull}
              as_of: {$ref: Time, description: "When the count began. As a job's `to`, it leaves out what arrived since."}
        429: {description: Too many searches are running.}
  /events/histogram:
    get:
      operationId: getEventHistogram
      summary: Count the events that a search finds, in bars of time
      parameters:
        - *ids
        - *bridge
        - *status
        - *transaction_id
        - *transaction_ids
        - *provider_status
        - *event_type
        - *idempotency_key
        - *replay_of
        - *q
        - *anywhere
        - *destination
        - *delivery_status
        - *cause
        - *from
        - *to
        - *filter
        - {name: time_zone, description: Bars begin at round times in this zone; UTC by default.}
      responses:
        200:
          description: Oldest first. With no `from`, it begins at the oldest stored event. With no `to`, it ends now.
          schema:
            type: object
            required: [step_ms, data]
            properties: {step_ms: {type: integer}, data: {type: array, items: {$ref: EventBar}}}
        429: {description: Too many searches are running.}
  /events/{id}:
    get:
      operationId: getEvent
      summary: Get an event, with its deliveries
      responses:
        200: {description: The event., schema: {$ref: EventDetail}}
    delete:
      operationId: eraseEvent
      summary: Erase an event, with its duplicates and replays
      responses:
        204: {description: "It is erased, and its pending deliveries are cancelled."}
  /events/{id}/body:
    get:
      operationId: getEventBody
      summary: Download an event's body
      responses:
        200:
          description: The exact bytes that were stored, unless a mask applies.
          headers:
            Sluice-Body-Masked:
              description: Present when a bridge's `mask` was applied. A body that cannot be masked gets 403.
              schema: {const: "true"}
            Sluice-Body-Truncated:
              description: Present when the event's `body_truncated` is true.
              schema: {const: "true"}
          content: {application/octet-stream: {}}
  /events/{id}/request:
    get:
      operationId: getEventRequest
      tags: [listen]
      summary: Get an event's request as a raw delivery would send it, without its body
      responses:
        200:
          description: >-
            Header lines are in order, with a character for each byte. `withheld` names the headers and parameters
            that look like credentials and were left out, as they are for a viewer's key and for a rejected request.
          schema:
            type: object
            required: [method, path, query, headers, withheld]
            properties:
              method: {type: string}
              path: {type: string}
              query: {type: string}
              headers:
                type: array
                items: {type: object, required: [name, value], properties: {name: {type: string}, value: {type: string}}}
              withheld: {$ref: Texts}
              masked: {$ref: Masked}
  /events/{id}/replay:
    post:
      operationId: replayEvent
      once: true
      summary: Replay an event through its bridge
      requestBody: {required: false, schema: {type: object, properties: {destinations: {$ref: Texts}}}}
      responses:
        201:
          description: The new event or, if it was split, the first of `count`.
          schema: {$ref: EventDetail, properties: {count: {type: integer}}}
        409: {description: "It cannot be replayed, or its bridge no longer exists."}
        429: {description: The bridge is over its rate limit.}
  /deliveries:
    get:
      operationId: listDeliveries
      summary: Search deliveries
      parameters:
        - {name: bridge}
        - {name: destination}
        - {name: event_id}
        - {name: status, schema: {$ref: DeliveryStatus}}
        - {name: from, description: Its event was received at or after this time., schema: {$ref: Time}}
        - {name: to, description: Its event was received before this time., schema: {$ref: Time}}
      responses:
        200: {description: Newest first., page: {$ref: Delivery}}
        429: {description: Too many searches are running.}
  /deliveries/{id}:
    get:
      operationId: getDelivery
      summary: Get a delivery, with its attempts
      responses:
        200: {description: The delivery., schema: {$ref: DeliveryDetail}}
  /deliveries/{id}/retry:
    post:
      operationId: retryDelivery
      once: true
      summary: Queue a delivery again, or make a pending one due now
      responses:
        200: {description: The delivery., schema: {$ref: DeliveryDetail}}
        409: {description: "It has been delivered, or its destination or its event no longer exists."}
  /deliveries/{id}/cancel:
    post:
      operationId: cancelDelivery
      summary: Cancel a pending delivery
      responses:
        200: {description: The delivery., schema: {$ref: DeliveryDetail}}
        409: {description: It has been delivered or has failed.}
components:
  schemas:
    DeliveryTally:
      type: object
      required: [pending, delivered, failed, cancelled]
      properties: {pending: {type: integer}, delivered: {type: integer}, failed: {type: integer}, cancelled: {type: integer}}
    EventStatus: {enum: [accepted, filtered, duplicate, handshake, rejected]}
    DeliveryStatus: {enum: [pending, delivered, failed, cancelled]}
    Event:
      type: object
      required: [id, bridge, status, reason, duplicate_of, replay_of, recovered_as, unverified, event_type, idempotency_key, received_at, client_address,
        trace_id, method, path, query, headers, transaction_ids, provider_status, size, response_status, duration_ms]
      properties:
        id: {type: string}
        bridge: {type: string}
        status: {$ref: EventStatus}
        reason: {$ref: TextOrNull}
        duplicate_of: {$ref: TextOrNull}
        replay_of: {$ref: TextOrNull}
        recovered_as: {$ref: TextOrNull, description: "Of a rejected request that was recovered: the event that it became, or the first of them."}
        unverified: {type: boolean, description: "True for a rejected request, whose type and key are only what its sender claimed."}
        event_type: {$ref: TextOrNull}
        idempotency_key: {$ref: TextOrNull}
        trace_id: {$ref: TextOrNull, description: "Its OpenTelemetry trace, as 32 hex digits. Null unless it was sampled."}
        received_at: {$ref: Time}
        client_address: {$ref: TextOrNull}
        method: {type: string}
        path: {type: string}
        query: {type: string}
        headers: {$ref: Headers}
        transaction_ids: {$ref: Texts}
        masked: {$ref: Masked}
        withheld: {$ref: Withheld}
        provider_status: {$ref: TextOrNull}
        size: {type: integer}
        response_status: {type: integer}
        duration_ms: {type: number}
    ListedEvent:
      $ref: Event
      required: [delivery_counts]
      properties:
        delivery_counts: {$ref: DeliveryTally}
        body_line: {$ref: TextOrNull, description: "The body's first 200 characters. Null if it is empty, binary or too large."}
        results: {type: array, items: {$ref: DeliveryResult}, description: "Up to 20 of its deliveries, the failed ones first."}
    DeliveryResult:
      type: object
      required: [destination, status, attempt_count, response_status]
      properties:
        destination: {type: string}
        status: {$ref: DeliveryStatus}
        attempt_count: {type: integer}
        response_status: {type: [integer, "null"], description: Null while it is pending.}
    EventBar:
      type: object
      required: [from, to, count, failed, rejected, exact]
      properties:
        from: {$ref: Time}
        to: {$ref: Time}
        count: {type: integer}
        failed: {type: integer, description: Those with a failed delivery. It is 0 if `delivery_status` asks for another status.}
        rejected: {type: integer}
        exact: {type: boolean, description: "False if time ran out, so that there may be more."}
    EventDetail:
      $ref: Event
      required: [body_truncated, likely_providers, stopped, deliveries]
      properties:
        likely_providers: {$ref: LikelyProviders}
        body_truncated:
          type: boolean
          description: Whether less of the body was kept than was sent. Only a rejected request or a handshake can be truncated.
        stopped:
          type: array
          items:
            type: object
            required: [destination, reason]
            properties: {destination: {$ref: TextOrNull}, reason: {type: string}, condition: {$ref: Condition}}
        deliveries: {type: array, items: {$ref: Delivery}}
    Delivery:
      type: object
      required: [id, event_id, bridge, destination, status, reason, attempt_count, response_status, created_at, updated_at, next_attempt_at]
      properties:
        id: {type: string}
        event_id: {type: string}
        bridge: {type: string}
        destination: {type: string}
        dead_letter_of: {$ref: TextOrNull, description: "Of a dead letter, the delivery that failed."}
        status: {$ref: DeliveryStatus}
        reason: {$ref: TextOrNull}
        attempt_count: {type: integer}
        masked: {$ref: Masked}
        withheld: {$ref: Withheld}
        response_status: {type: [integer, "null"]}
        created_at: {$ref: Time}
        updated_at: {$ref: Time}
        next_attempt_at: {$ref: TimeOrNull}
    DeliveryDetail:
      $ref: Delivery
      required: [attempts]
      properties:
        attempts: {type: array, items: {$ref: Attempt}}
    Attempt:
      type: object
      required: [number, started_at, duration_ms, response_status, response_body, error, request, logs]
      properties:
        number: {type: integer}
        started_at: {$ref: Time}
        duration_ms: {type: number}
        response_status: {type: [integer, "null"]}
        response_body: {type: string}
        error: {$ref: TextOrNull}
        batch_size: {type: [integer, "null"], description: How many events were sent together. `request` shows only this one.}
        replied: {type: boolean, description: Whether the sender got this response as its own.}
        request: {$ref: SentRequest}
        http: {$ref: HttpHeads}
        logs: {$ref: Texts}
        withheld: {$ref: Withheld}
    HttpHeads:
      description: What was sent to an HTTP or chat destination, and its reply's headers, with credentials masked.
      type: [object, "null"]
      required: [method, url, request_headers, from_event, response_headers, connected, truncated]
      properties:
        method: {type: string}
        url: {type: string}
        request_headers: {$ref: Headers}
        from_event: {$ref: Texts, description: "The headers that were sent as the event has them, whose values are read from it."}
        response_headers: {$ref: Headers}
        connected: {type: boolean, description: "False if no connection was made, so that nothing was sent."}
        truncated: {type: boolean, description: Whether some headers were too many to record.}
