tag: history
paths:
  /replays:
    post:
      operationId: createBulkReplay
      once: true
      summary: Replay the events that a search finds
      requestBody:
        required: false
        schema: {$ref: ReplaySearch, properties: {per_second: {$ref: JobPace}}}
      responses:
        201: {description: The job., schema: {$ref: Job}}
        409: {description: The tenant has too many jobs running.}
    get:
      operationId: listBulkReplays
      summary: List bulk replays
      parameters: [{name: status, schema: {$ref: JobStatus}}]
      responses:
        200: {description: Newest first., page: {$ref: Job}}
  /replays/{id}:
    get:
      operationId: getBulkReplay
      summary: Get a bulk replay's progress
      responses:
        200: {description: The job., schema: {$ref: Job}}
    delete:
      operationId: cancelBulkReplay
      summary: Cancel a bulk replay
      responses:
        204: {description: "It is cancelled, or had already ended."}
  /retries:
    post:
      operationId: createBulkRetry
      once: true
      summary: Queue failed deliveries again
      requestBody:
        required: false
        schema: {$ref: RetrySearch, properties: {per_second: {$ref: JobPace}}}
      responses:
        201: {description: The job., schema: {$ref: Job}}
        409: {description: The tenant has too many jobs running.}
    get:
      operationId: listBulkRetries
      summary: List bulk retries
      parameters: [{name: status, schema: {$ref: JobStatus}}]
      responses:
        200: {description: Newest first., page: {$ref: Job}}
  /retries/{id}:
    get:
      operationId: getBulkRetry
      summary: Get a bulk retry's progress
      responses:
        200: {description: The job., schema: {$ref: Job}}
    delete:
      operationId: cancelBulkRetry
      summary: Cancel a bulk retry
      responses:
        204: {description: "It is cancelled, or had already ended."}
  /recoveries:
    post:
      operationId: createRecovery
      once: true
      summary: "Check rejected requests again, and deliver those that now pass"
      requestBody:
        required: false
        schema: {$ref: RecoverySearch, properties: {per_second: {$ref: JobPace}}}
      responses:
        201: {description: The job., schema: {$ref: Recovery}}
        409: {description: The tenant has too many jobs running.}
    get:
      operationId: listRecoveries
      summary: List recoveries
      parameters: [{name: status, schema: {$ref: JobStatus}}]
      responses:
        200: {description: Newest first., page: {$ref: Recovery}}
  /recoveries/{id}:
    get:
      operationId: getRecovery
      summary: Get the progress of a recovery
      responses:
        200: {description: The job., schema: {$ref: Recovery}}
    delete:
      operationId: cancelRecovery
      summary: Cancel a recovery
      responses:
        204: {description: "It is cancelled, or had already ended."}
  /erasures:
    post:
      operationId: createErasure
      once: true
      summary: Erase the events that a search finds
      requestBody:
        required: false
        schema: {$ref: ErasureSearch, properties: {per_second: {$ref: JobPace}}}
      responses:
        201: {description: The job., schema: {$ref: Erasure}}
        409: {description: The tenant has too many jobs running.}
    get:
      operationId: listErasures
      summary: List erasures
      parameters: [{name: status, schema: {$ref: JobStatus}}]
      responses:
        200: {description: Newest first., page: {$ref: Erasure}}
  /erasures/{id}:
    get:
      operationId: getErasure
      summary: Get the progress of an erasure
      responses:
        200: {description: The job., schema: {$ref: Erasure}}
    delete:
      operationId: cancelErasure
      summary: Cancel an erasure
      responses:
        204: {description: "It is cancelled, or had already ended."}
  /cancellations:
    post:
      operationId: createCancellation
      once: true
      summary: Cancel the pending or failed deliveries of the events that a search finds
      requestBody:
        required: false
        schema: {$ref: CancellationSearch, properties: {per_second: {$ref: JobPace}}}
      responses:
        201: {description: The job., schema: {$ref: Cancellation}}
        409: {description: The tenant has too many jobs running.}
    get:
      operationId: listCancellations
      summary: List bulk cancellations
      parameters: [{name: status, schema: {$ref: JobStatus}}]
      responses:
        200: {description: Newest first., page: {$ref: Cancellation}}
  /cancellations/{id}:
    get:
      operationId: getCancellation
      summary: Get the progress of a bulk cancellation
      responses:
        200: {description: The job., schema: {$ref: Cancellation}}
    delete:
      operationId: cancelCancellation
      summary: Stop a bulk cancellation
      responses:
        204: {description: "It is cancelled, or had already ended."}
  /events/{id}/recheck:
    get:
      operationId: recheckEvent
      summary: "Check a rejected request again, signature included, and store nothing"
      responses:
        200:
          description: What a recovery would find now.
          schema:
            type: object
            required: [passes, reason, sent_before]
            properties:
              passes: {type: boolean}
              reason: {$ref: TextOrNull}
              sent_before: {type: boolean, description: "It was recovered or replayed, so a recovery would leave it."}
        409: {description: It was not rejected.}
components:
  schemas:
    JobStatus: {enum: [running, done, cancelled, failed]}
    JobPace: {type: integer, minimum: 1, maximum: 10000, default: 100}
    ErasureSearch:
      description: It must have at least one field.
      type: object
      properties: &search
        ids: {$ref: Texts, description: Up to 100 ids of events or of their deliveries.}
        bridge: {type: string}
        status: {$ref: EventStatus}
        event_type: {type: string}
        idempotency_key: {type: string}
        transaction_id: {type: string}
        provider_status: {type: string}
        replay_of: {type: string, description: Not for a replay.}
        q: {type: string, description: A text that the event contains.}
        anywhere: {type: string, description: "In place of `q`. It also finds whole words of a header's value, the sender's address or the trace id."}
        destination: {type: string, description: The event has a delivery to this destination.}
        delivery_status: {$ref: DeliveryStatus}
        cause: {type: string, description: From a problem's `search`.}
        from: {$ref: Time}
        to: {$ref: Time}
        filter: {description: A filter on each event's content.}
    ReplaySearch:
      type: object
      properties: {<<: *search, status: {enum: [accepted, filtered, duplicate]}, destinations: {$ref: Texts}}
    RecoverySearch:
      type: object
      properties: {<<: *search, status: {enum: [rejected]}, dry_run: {type: boolean, description: "Counts, and stores nothing."}}
    CancellationSearch:
      type: object
      properties: {<<: *search, delivery_status: {enum: [pending, failed], default: pending}, ended_by: {$ref: EndedBy}}
    RetrySearch:
      type: object
      properties: {<<: *search, delivery_status: {enum: [failed, cancelled], default: failed}, ended_by: {$ref: EndedBy}}
    EndedBy:
      type: string
      description: Leaves out deliveries that failed or were cancelled after this time, such as the `as_of` of a count.
    Job:
      type: object
      required: [id, kind, status, total, scanned, replayed, skipped, failed, error, waiting, per_second, created_at, finished_at, search]
      properties:
        id: {type: string}
        kind: {enum: [replay, retry]}
        status: {$ref: JobStatus}
        total: {type: [integer, "null"], description: How many match every field but `filter`; null until counted.}
        scanned: {type: integer, description: "The sum of `replayed`, `skipped` and `failed`."}
        replayed: {type: integer}
        skipped: {type: integer}
        failed: {type: integer}
        error: {$ref: TextOrNull}
        waiting: {$ref: TextOrNull}
        withheld: {$ref: Withheld}
        per_second: {$ref: JobPace}
        created_at: {$ref: Time}
        finished_at: {$ref: TimeOrNull}
        search: {type: object, additionalProperties: true, description: The request that created the job.}
    JobProgress:
      type: object
      required: [id, status, total, scanned, error, waiting, per_second, created_at, finished_at, search]
      properties:
        id: {type: string}
        status: {$ref: JobStatus}
        total: {type: [integer, "null"], description: Null until counted.}
        scanned: {type: integer}
        error: {$ref: TextOrNull}
        waiting: {$ref: TextOrNull}
        withheld: {$ref: Withheld}
        per_second: {$ref: JobPace}
        created_at: {$ref: Time}
        finished_at: {$ref: TimeOrNull}
        search: {type: object, additionalProperties: true, description: The request that created the job.}
    Recovery:
      $ref: JobProgress
      required: [kind, recovered, duplicates, still_rejected]
      properties:
        kind: {enum: [recovery]}
        recovered: {type: integer}
        duplicates: {type: integer, description: "Those whose key was taken, or that had been recovered or replayed before."}
        still_rejected: {type: integer, description: "`error` gives the reason for the last of them."}
    Erasure:
      $ref: JobProgress
      required: [kind, erased, skipped, failed]
      properties:
        kind: {enum: [erasure]}
        erased: {type: integer, description: "Those that the search found. Their copies are erased too, and not counted."}
        skipped: {type: integer, description: Those that `filter` did not match.}
        failed: {type: integer}
    Cancellation:
      $ref: JobProgress
      required: [kind, cancelled, skipped]
      properties:
        kind: {enum: [cancellation]}
        cancelled: {type: integer}
        skipped: {type: integer, description: Those whose status changed just before the job reached them.}
