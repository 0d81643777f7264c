tag: live
paths:
  /problems:
    get:
      operationId: listProblems
      summary: List what is wrong now, grouped by cause
      parameters: [{name: bridge, description: Limits the list to one bridge.}]
      responses:
        200: {description: The most urgent first. Those of nodes are listed only for the admin key., schema: {$ref: Troubles}}
        404: {description: There is no such bridge.}
components:
  schemas:
    Troubles:
      type: object
      required: [as_of, truncated, data]
      properties:
        as_of: {$ref: Time, description: When they were looked for. A list that was slow to make is reused for up to 30 seconds.}
        truncated: {type: boolean, description: Whether there may be more than are listed.}
        data: {type: array, items: {$ref: Trouble}}
    Trouble:
      type: object
      required: [id, kind, title, bridge, destination, node, count, exact, since, last_at, last_error, last_reply, event_id, next_attempt_at, search]
      properties:
        id: {type: string, description: The same for as long as the problem lasts.}
        kind:
          enum: [database_unavailable, spool_full, spooling, bridge_error, breaker_open, deliveries_failed, requests_rejected,
            deliveries_retrying, destination_missing, backlog_slow, bridge_inactive, destination_paused, requests_not_kept,
            node_silent, reload_refused]
        title: {type: string, description: "Such as `billing answers 500`."}
        bridge: {$ref: TextOrNull}
        destination: {$ref: TextOrNull}
        node: {$ref: TextOrNull}
        count: {type: [integer, "null"], description: How many deliveries or requests it affects now.}
        exact: {type: boolean, description: False if there may be more than `count`.}
        since: {$ref: TimeOrNull, description: "When it began, or when the oldest of those counted arrived."}
        last_at: {$ref: TimeOrNull}
        last_error: {$ref: TextOrNull}
        last_reply: {$ref: TextOrNull, description: "The start of the destination's last reply to that delivery, as one line. Null where a mask applies."}
        event_id: {$ref: TextOrNull, description: The event that met the last error.}
        next_attempt_at: {$ref: TimeOrNull, description: When the destination is next tried.}
        search:
          type: [object, "null"]
          additionalProperties: {type: string}
          description: "Finds what it counts, as the parameters of `GET /events` or the body of a job."
