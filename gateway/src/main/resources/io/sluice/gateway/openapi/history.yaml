paths:
  /events:
    get:
      operationId: listEvents
      summary: Search events
      parameters:
        - {name: bridge}
        - {name: status, schema: {$ref: EventStatus}}
        - {name: transaction_id}
        - {name: transaction_ids, description: Another name for `transaction_id`.}
        - {name: provider_status}
      responses:
        200: {description: Newest first., page: {$ref: Event}}
  /events/{id}:
    get:
      operationId: getEvent
      summary: Get an event, with its deliveries
      responses:
        200: {description: The event., schema: {$ref: EventDetail}}
  /events/{id}/body:
    get:
      operationId: getEventBody
      summary: Download an event's body
      responses:
        200: {description: The exact bytes., content: {application/octet-stream: {}}}
  /events/{id}/replay:
    post:
      operationId: replayEvent
      summary: Put an event through its bridge again
      requestBody: {required: false, schema: {type: object, properties: {destinations: {$ref: Texts}}}}
      responses:
        201:
          description: The new event or, if it was split, the first of `count`.
          schema: {$ref: EventDetail, properties: {count: {type: integer}}}
        409: {description: "It cannot be replayed, or its bridge is gone."}
        429: {description: The bridge is over its rate limit.}
  /deliveries:
    get:
      operationId: listDeliveries
      summary: Search deliveries
      parameters: [{name: bridge}, {name: destination}, {name: event_id}, {name: status, schema: {$ref: DeliveryStatus}}]
      responses:
        200: {description: Newest first., page: {$ref: Delivery}}
  /deliveries/{id}:
    get:
      operationId: getDelivery
      summary: Get a delivery, with its attempts
      responses:
        200: {description: The delivery., schema: {$ref: DeliveryDetail}}
  /deliveries/{id}/retry:
    post:
      operationId: retryDelivery
      summary: Queue a delivery again, or make a pending one due now
      responses:
        200: {description: The delivery., schema: {$ref: DeliveryDetail}}
        409: {description: "It has been delivered, or its destination is gone."}
components:
  schemas:
    EventStatus: {enum: [accepted, filtered, duplicate, handshake, rejected]}
    DeliveryStatus: {enum: [pending, delivered, failed, cancelled]}
    Event:
      type: object
      required: [id, bridge, status, reason, event_type, idempotency_key, received_at, method, path, query, headers, size]
      properties:
        id: {type: string}
        bridge: {type: string}
        status: {$ref: EventStatus}
        reason: {$ref: TextOrNull}
        duplicate_of: {$ref: TextOrNull}
        replay_of: {$ref: TextOrNull}
        event_type: {$ref: TextOrNull}
        idempotency_key: {$ref: TextOrNull}
        received_at: {$ref: Time}
        client_address: {$ref: TextOrNull}
        method: {type: string}
        path: {type: string}
        query: {type: string}
        headers: {$ref: Headers}
        transaction_ids: {$ref: Texts}
        provider_status: {$ref: TextOrNull}
        size: {type: integer}
        response_status: {type: integer}
        duration_ms: {type: number}
    EventDetail:
      $ref: Event
      required: [stopped, deliveries]
      properties:
        stopped:
          type: array
          items:
            type: object
            properties: {destination: {$ref: TextOrNull}, reason: {type: string}, condition: {$ref: Condition}}
        deliveries: {type: array, items: {$ref: Delivery}}
    Delivery:
      type: object
      required: [id, event_id, bridge, destination, status, reason, attempt_count, created_at, updated_at]
      properties:
        id: {type: string}
        event_id: {type: string}
        bridge: {type: string}
        destination: {type: string}
        status: {$ref: DeliveryStatus}
        reason: {$ref: TextOrNull}
        attempt_count: {type: integer}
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
        request: {$ref: SentRequest}
        logs: {$ref: Texts}
