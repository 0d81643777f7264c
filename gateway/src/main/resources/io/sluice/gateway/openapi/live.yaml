paths:
  /events/stream:
    get:
      operationId: streamEvents
      summary: Follow events as any node stores them
      parameters:
        - {name: bridge}
        - {name: status, schema: {$ref: EventStatus}}
        - {name: event_type}
        - {name: after, description: The `id` of a message to resume from. Some events may come again.}
        - {name: Last-Event-ID, in: header, description: "As `after`, which it outranks."}
        - name: sample
          description: Only the newest so many each half second.
          schema: {type: integer, minimum: 1, maximum: 200}
      responses:
        200:
          description: >-
            Server-sent events. `open` comes first, with `{"cursor"}`. Each `event` is an Event.
            With `sample`, `skipped` has the `{"count"}` that was left out.
          content: {text/event-stream: {}}
        429: {description: Too many streams are open.}
