tag: tools
paths:
  /providers:
    get:
      operationId: listProviders
      summary: List the presets and connectors
      description: By name, and all on one page unless `limit` is given.
      responses:
        200: {description: Providers., page: {$ref: Provider}}
  /actions:
    get:
      operationId: listActions
      summary: List the actions
      description: By name, and all on one page unless `limit` is given.
      responses:
        200: {description: Actions., page: {$ref: Action}}
  /schemas/infer:
    post:
      operationId: inferSchema
      summary: Make a JSON Schema that fits a sample
      requestBody:
        schema: {type: object, properties: {sample: {description: Any JSON.}, body: {description: Another name for `sample`.}}}
      responses:
        200: {description: The schema., schema: {type: object, required: [schema], properties: {schema: {type: object}}}}
  /filters/test:
    post:
      operationId: testFilters
      summary: Try filters on a sample
      requestBody:
        schema:
          type: object
          required: [filters]
          properties:
            filters: {type: [array, object]}
            data: {$ref: SampleRequest, properties: {method: {type: string}, meta: {type: object}}}
      responses:
        200: {description: The verdict., schema: {$ref: FilterVerdict, properties: {warnings: {$ref: Texts}}}}
  /transforms/test:
    post:
      operationId: testTransform
      summary: Try a transformation or a template on a sample
      requestBody:
        schema:
          $ref: SampleRequest
          properties:
            transform: {type: [object, string]}
            template: {type: string}
            data: {$ref: SampleRequest, description: "The sample, if it is not given at the top."}
      responses:
        200: {description: What it made., schema: {$ref: TransformResult}}
  /bridges/{name}/test:
    post:
      operationId: testBridge
      once: true
      summary: Put a sample request through a bridge
      requestBody:
        required: false
        schema:
          $ref: SampleRequest
          properties:
            method: {type: string, default: POST}
            deliver: {type: boolean, description: Also stores and delivers it. A viewer key cannot use this.}
            bridge: {type: object, description: "A definition to try in place of the saved one, if there is one. Cannot be used with `deliver`."}
      responses:
        200:
          description: The result for the event, or for the first 20 events of a batch.
          schema:
            $ref: TestedEvent
            properties: {count: {type: integer}, events: {type: array, items: {$ref: TestedEvent}}, masked: {$ref: Masked}, withheld: {$ref: Withheld}}
        429: {description: "With `deliver`, the bridge is over its rate limit."}
components:
  schemas:
    LikelyProviders:
      type: array
      items: {type: string}
      description: The presets that the request looks most like. No signature was checked.
    ProviderSample: {type: [object, "null"], required: [headers, body], properties: {headers: {$ref: Headers}, body: {type: string}}}
    Provider:
      type: object
      required: [name, title, kind, secret, takes_verify_token, can_sign, settings_schema, sample, category, docs_url, secret_issuer, rank, setup_steps, has_event_type, split, event_types]
      properties:
        category: {$ref: TextOrNull, description: "Such as payments, commerce or code. Null for a connector."}
        docs_url: {$ref: TextOrNull, description: The sender's own page on webhooks.}
        secret_issuer: {$ref: TextOrNull, description: "Who makes the secret: sender, you, or none. Null for a connector."}
        rank: {type: [integer, "null"], description: From 1 for the best known senders.}
        setup_steps: {type: array, items: {type: string}, description: What to do at the sender. They may have Markdown code spans.}
        has_event_type: {type: boolean, description: "Whether its `event_types` are values of `meta.type`. If not, they only name its samples."}
        split: {$ref: TextOrNull, description: "The `source.split` that gives an event for each item, if the sender sends batches."}
        event_types:
          type: array
          items:
            type: object
            required: [type, description, envelope_only, sample]
            properties:
              type: {type: string}
              description: {type: string}
              envelope_only: {type: boolean, description: Whether the sample has only the fields that the sender's events have in common.}
              sample: {$ref: ProviderSample}
        name: {type: string}
        title: {type: string, description: "The name as the sender spells it, such as GitHub."}
        kind: {enum: [preset, connector]}
        secret: {enum: [shared, optional, from_handshake, public_key, none]}
        takes_verify_token: {type: boolean, description: Whether its handshake needs `source.verify_token`.}
        can_sign: {type: boolean}
        settings_schema: {type: object}
        sample: {$ref: ProviderSample}
    SampleRequest:
      type: object
      properties:
        body: {description: "A string is taken as it is, and other JSON in its compact form."}
        headers: {$ref: Headers}
        query: {type: [object, string]}
        path: {type: string}
    Condition:
      type: object
      required: [operator, result]
      properties:
        path: {type: string}
        operator: {type: string}
        expected: {}
        actual: {}
        result: {type: boolean}
        ref: {type: string, description: The path that `expected` was read from.}
        missing: {type: boolean}
        negated: {type: boolean}
        alternative: {type: boolean}
    FilterVerdict:
      type: object
      required: [match]
      properties:
        match: {type: boolean}
        details: {type: object, description: By path., additionalProperties: {$ref: Condition}}
        conditions: {type: array, items: {$ref: Condition}}
        error: {type: string}
    SchemaVerdict:
      type: [object, "null"]
      required: [valid, errors]
      properties:
        valid: {type: boolean}
        errors: {type: array, items: {type: object, required: [path, message], properties: {path: {type: string}, message: {type: string}}}}
    Action:
      type: object
      required: [name, description, settings_schema, input_schema]
      properties:
        name: {type: string}
        description: {type: string}
        settings_schema: {type: object, description: A JSON Schema of `with`.}
        input_schema: {type: object, description: A JSON Schema of the transformed body.}
    SentRequest:
      description: With credentials masked.
      type: [object, "null"]
      properties:
        method: {type: string}
        url: {type: string}
        headers: {$ref: Headers}
        body: {type: string}
        action: {type: string, description: "In place of the method, URL and headers. The body is then its input."}
        preview: {description: What the action would do; in a dry run only.}
        body_truncated: {type: boolean}
        size: {type: integer}
        unchanged: {type: boolean, description: "The event was sent as it came, and its body is at `body_url`."}
        body_url: {type: string}
    TransformResult:
      type: object
      required: [body, headers, query, path, logs, skipped, error]
      properties:
        body: {}
        headers: {type: [object, "null"]}
        query: {type: [object, "null"]}
        path: {$ref: TextOrNull}
        logs: {$ref: Texts}
        skipped: {type: boolean}
        error: {$ref: TextOrNull}
    TestedEvent:
      type: object
      required: [status]
      properties:
        id: {$ref: TextOrNull}
        status: {$ref: EventStatus}
        reason: {$ref: TextOrNull}
        event_type: {$ref: TextOrNull}
        idempotency_key: {$ref: TextOrNull}
        schema: {$ref: SchemaVerdict}
        filters: {$ref: FilterVerdict}
        destinations:
          type: array
          items:
            type: object
            required: [name, match, reason, request]
            properties:
              name: {type: string}
              match: {type: boolean}
              flow: {$ref: Texts, description: "A sentence for each of `delay`, `debounce`, `batch` and `dead_letter` that it has, and one if `reply_from` names it."}
              reason: {$ref: TextOrNull}
              filters: {$ref: FilterVerdict}
              schema: {$ref: SchemaVerdict}
              request: {$ref: SentRequest}
              logs: {$ref: Texts}
              error: {$ref: TextOrNull}
              skipped: {type: boolean}
