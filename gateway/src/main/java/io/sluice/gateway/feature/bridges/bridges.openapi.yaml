paths:
  /bridges:
    get:
      operationId: listBridges
      summary: List bridges, including those in the configuration file
      responses:
        200: {description: "Newest first, followed by those in the configuration file.", page: {$ref: Bridge}}
    post:
      operationId: createBridge
      summary: Create a bridge
      requestBody: {schema: {$ref: BridgeDefinition}}
      responses:
        201: {description: "The bridge, with any generated secret. The secret is shown only once.", schema: {$ref: Bridge}}
        409: {description: "Its name or an alias is taken, or the tenant has reached its limit."}
  /bridges/validate:
    post:
      operationId: validateBridge
      summary: Check a definition without storing it
      requestBody: {schema: {$ref: BridgeDefinition}}
      responses:
        200:
          description: Every problem. Masked credentials are taken from the bridge of that name.
          schema:
            type: object
            required: [valid, errors, warnings]
            properties: {valid: {type: boolean}, errors: {$ref: Faults}, warnings: {$ref: Faults}}
  /bridges/check-addresses:
    post:
      operationId: checkBridgeAddresses
      summary: Find the destinations of a definition that the outbound guard would refuse
      requestBody: {schema: {$ref: BridgeDefinition}}
      responses:
        200:
          description: Host names are looked up, and nothing is connected to. The definition need not be complete.
          schema:
            type: object
            required: [refused]
            properties:
              refused:
                type: array
                items:
                  type: object
                  required: [key, message, remedy]
                  properties:
                    key: {type: string}
                    message: {type: string}
                    remedy: {$ref: TextOrNull, description: Lines for the configuration file that would allow it.}
  /bridges/apply:
    post:
      operationId: applyBridges
      summary: Make the stored bridges equal a list, in one transaction
      requestBody:
        schema:
          type: object
          required: [bridges]
          properties:
            bridges: {type: array, maxItems: 5000, items: {$ref: BridgeDefinition}}
            transformations: {type: [array, object], description: "Named transformations, as in the configuration file. They are stored too."}
            prune: {type: boolean, default: false, description: Deletes the stored bridges that are not listed.}
            dry_run: {type: boolean, default: false}
      responses:
        200:
          description: What was changed, or would be.
          schema:
            type: object
            required: [tenant, dry_run, changes, unchanged, kept, warnings]
            properties:
              tenant: {type: string}
              dry_run: {type: boolean}
              changes: {type: array, items: {$ref: AppliedChange}}
              unchanged: {$ref: Texts}
              kept: {$ref: Texts, description: "Stored bridges that are not listed, and that `prune` would delete."}
              warnings: {$ref: Faults}
        409: {description: "A bridge is defined in the configuration file, an alias is taken, or the tenant would pass a limit."}
  /bridges/{name}:
    get:
      operationId: getBridge
      summary: Get a bridge, and its ETag
      responses:
        200: {description: With credentials masked., schema: {$ref: Bridge}}
    put:
      operationId: replaceBridge
      summary: Replace a bridge
      description: >-
        A destination with `renamed_from` keeps that one's credentials, pending deliveries and order. The body may also have
        `cancel_backlog_of`, a list of removed destinations whose pending deliveries are to be cancelled.
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      requestBody: {schema: {$ref: BridgeDefinition}}
      responses:
        200: {description: The bridge., schema: {$ref: Bridge}}
        409: {description: "It is defined in the configuration file, an alias is taken, or the tenant has reached its limit."}
        412: {description: It has changed since that ETag.}
    delete:
      operationId: deleteBridge
      summary: Delete a bridge, cancel its pending deliveries, and keep its history
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      responses:
        204: {description: Deleted.}
        409: {description: It is defined in the configuration file.}
        412: {description: It has changed since that ETag.}
  /bridges/{name}/activate:
    post:
      operationId: activateBridge
      summary: Activate a bridge, so that it accepts requests and delivers again
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      responses:
        200: {description: The bridge., schema: {$ref: Bridge}}
        409: {description: It is defined in the configuration file.}
        412: {description: It has changed since that ETag.}
  /bridges/{name}/deactivate:
    post:
      operationId: deactivateBridge
      summary: Deactivate a bridge, so that it rejects requests and holds deliveries
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      responses:
        200: {description: The bridge., schema: {$ref: Bridge}}
        409: {description: It is defined in the configuration file.}
        412: {description: It has changed since that ETag.}
  /bridges/{name}/destinations/{destination}/pause:
    post:
      operationId: pauseDestination
      summary: Pause a destination, so that its deliveries wait
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      responses:
        200: {description: The bridge., schema: {$ref: Bridge}}
        409: {description: "It is defined in the configuration file, or it has an error."}
        412: {description: It has changed since that ETag.}
  /bridges/{name}/destinations/{destination}/resume:
    post:
      operationId: resumeDestination
      summary: Resume a destination, and send what has waited
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      responses:
        200: {description: The bridge., schema: {$ref: Bridge}}
        409: {description: "It is defined in the configuration file, or it has an error."}
        412: {description: It has changed since that ETag.}
  /bridges/{name}/duplicate:
    post:
      operationId: duplicateBridge
      summary: Copy a bridge, with its credentials and without its aliases
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      requestBody:
        required: false
        schema: {type: object, properties: {name: {type: string}, active: {type: boolean, default: false}}}
      responses:
        201: {description: The copy., schema: {$ref: Bridge}}
        409: {description: "It is defined in the configuration file, or the name is taken."}
        412: {description: It has changed since that ETag.}
  /bridges/{name}/rotate-secret:
    post:
      operationId: rotateSecret
      once: true
      summary: Replace a credential, and keep the old one valid for a while
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      requestBody:
        required: false
        schema:
          type: object
          properties:
            grace: {type: [string, number], default: 24h}
            secret: {type: string, description: The new value. One is generated if this is omitted.}
            credential: {type: string, description: "Its key, such as `source.auth[1].token`. Defaults to the source's first credential."}
      responses:
        200: {description: "The bridge, with a generated `secret`. The secret is shown only once.", schema: {$ref: Bridge}}
        409: {description: "It is defined in the configuration file, or it has no credential to rotate, or it is not known what became of the first request with this Idempotency-Key."}
        412: {description: It has changed since that ETag.}
  /bridges/{name}/old-secrets:
    get:
      operationId: listOldSecrets
      summary: List the credentials whose value from before a rotation is still valid
      responses:
        200:
          description: Their keys, without any value.
          schema:
            type: object
            required: [data]
            properties:
              data:
                type: array
                items:
                  type: object
                  required: [credential, valid_until]
                  properties: {credential: {type: string, description: "Such as `source.secret`."}, valid_until: {$ref: Time}}
  /bridges/{name}/export:
    get:
      operationId: exportBridge
      summary: Get a bridge as a configuration file
      responses:
        200: {description: Each credential is a reference to a secret., content: {application/yaml: {}}}
  /transformations:
    get:
      operationId: listTransformations
      summary: List transformations
      responses:
        200: {description: Newest first., page: {$ref: Transformation}}
    post:
      operationId: createTransformation
      summary: Create a transformation
      requestBody: {schema: {$ref: NamedTransformation}}
      responses:
        201: {description: The transformation., schema: {$ref: Transformation}}
        409: {description: "The name is taken, or the tenant has reached its limit."}
  /transformations/{name}:
    get:
      operationId: getTransformation
      summary: Get a transformation
      responses:
        200: {description: The transformation., schema: {$ref: Transformation}}
    put:
      operationId: replaceTransformation
      summary: Replace a transformation, in every bridge that uses it
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      requestBody: {schema: {$ref: NamedTransformation}}
      responses:
        200: {description: The transformation., schema: {$ref: Transformation}}
        409: {description: "It is defined in the configuration file, or the tenant has reached its limit."}
        412: {description: It has changed since that ETag.}
    delete:
      operationId: deleteTransformation
      summary: Delete a transformation
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      responses:
        204: {description: Deleted.}
        409: {description: "It is in use, or defined in the configuration file."}
        412: {description: It has changed since that ETag.}
  /secrets:
    get:
      operationId: listSecrets
      summary: List secrets
      responses:
        200: {description: Newest first., page: {$ref: Secret}}
    post:
      operationId: createSecret
      summary: Create a secret
      requestBody: {schema: {$ref: NamedValue}}
      responses:
        201: {description: The secret., schema: {$ref: Secret}}
        409: {description: "The name is taken, or the tenant has reached its limit."}
  /secrets/{name}:
    get:
      operationId: getSecret
      summary: Get a secret
      responses:
        200: {description: The secret., schema: {$ref: Secret}}
    put:
      operationId: replaceSecret
      summary: Replace a secret, in every bridge that uses it
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      requestBody: {schema: {$ref: NamedValue}}
      responses:
        200: {description: The secret., schema: {$ref: Secret}}
        409: {description: The tenant has reached its limit.}
        412: {description: It has changed since that ETag.}
    delete:
      operationId: deleteSecret
      summary: Delete a secret
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      responses:
        204: {description: Deleted.}
        409: {description: It is in use.}
        412: {description: It has changed since that ETag.}
  /globals:
    get:
      operationId: listGlobals
      summary: List globals
      responses:
        200: {description: Newest first., page: {$ref: Global}}
    post:
      operationId: createGlobal
      summary: Create a global
      requestBody: {schema: {$ref: NamedValue}}
      responses:
        201: {description: The global., schema: {$ref: Global}}
        409: {description: "The name is taken, or the tenant has reached its limit."}
  /globals/{name}:
    get:
      operationId: getGlobal
      summary: Get a global
      responses:
        200: {description: The global., schema: {$ref: Global}}
    put:
      operationId: replaceGlobal
      summary: Replace a global, in every bridge that uses it
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      requestBody: {schema: {$ref: NamedValue}}
      responses:
        200: {description: The global., schema: {$ref: Global}}
        409: {description: The tenant has reached its limit.}
        412: {description: It has changed since that ETag.}
    delete:
      operationId: deleteGlobal
      summary: Delete a global
      parameters: [{$ref: "#/components/parameters/ifMatch"}]
      responses:
        204: {description: Deleted.}
        409: {description: It is in use.}
        412: {description: It has changed since that ETag.}
  /bridges/{name}/handshake-key:
    get:
      operationId: getHandshakeKey
      summary: Get the key that a source received in its handshake
      responses:
        200:
          description: Only Notion's key is shown.
          schema: {type: object, required: [key, received_at], properties: {key: {type: string}, received_at: {$ref: Time}}}
    delete:
      operationId: forgetHandshakeKey
      summary: Delete the handshake key, so that the next handshake sets it
      responses:
        204: {description: Deleted.}
  /bridges/{name}/capture-sample:
    post:
      operationId: captureSample
      tags: [live]
      summary: Keep the next verified request as the bridge's sample
      responses:
        200: {description: Any earlier sample is deleted., schema: {$ref: SampleCapture}}
    get:
      operationId: getSample
      tags: [live]
      summary: Get the bridge's sample
      responses:
        200: {description: The sample is null until one is captured., schema: {$ref: SampleCapture}}
    delete:
      operationId: clearSample
      tags: [live]
      summary: Drop the sample, or stop waiting for one
      responses:
        204: {description: Deleted.}
  /config:
    get:
      operationId: getConfig
      summary: Get when the configuration file was loaded (admin key only)
      responses:
        200: {description: Its state., schema: {$ref: ConfigStatus}}
  /config/reload:
    post:
      operationId: reloadConfig
      summary: Reload the configuration file (admin key only)
      responses:
        200: {description: The new configuration is in use., schema: {$ref: ConfigStatus}}
        422: {description: "The file was rejected, and the previous configuration is still in use.", schema: {allOf: [{$ref: Problem}, {$ref: ConfigStatus}]}}
components:
  parameters:
    ifMatch: {name: If-Match, in: header, description: The ETag of an earlier reply., schema: {type: string}}
  schemas:
    AppliedChange:
      type: object
      required: [kind, name, action, differences]
      properties:
        kind: {type: string, enum: [bridge, transformation]}
        name: {type: string}
        action: {type: string, enum: [create, update, delete]}
        differences:
          description: Credentials are masked, so a changed one has the same `before` and `after`.
          type: array
          items: {type: object, required: [key], properties: {key: {type: string}, before: {}, after: {}}}
        cancelled:
          description: By destination, the waiting deliveries that are cancelled, as they were counted just before.
          type: object
          additionalProperties: {type: integer}
        stranded:
          description: By removed destination, those that go on waiting until their `max_age`.
          type: object
          additionalProperties: {type: integer}
        generated:
          description: The credentials that Sluice generated, by key. They are shown only once, and are null in a dry run.
          type: object
          additionalProperties: {type: [string, "null"]}
        url: {type: string, description: Of a bridge that was created.}
    ConfigStatus:
      type: object
      required: [loaded_at, error]
      properties:
        loaded_at: {$ref: Time}
        error: {$ref: TextOrNull, description: Why the last reload was rejected.}
    Provenance:
      type: object
      required: [managed_by, created_at, updated_at]
      properties:
        managed_by: {enum: [api, file]}
        created_at: {$ref: TimeOrNull}
        updated_at: {$ref: TimeOrNull}
    Bridge:
      allOf: [{$ref: BridgeDefinition}, {$ref: Provenance}]
      required: [name, tenant, active, url, error]
      properties:
        name: {type: string}
        tenant: {type: string}
        active: {type: boolean}
        url: {type: string, description: The URL to give the sender. A path token is shown only in the reply that sets the token.}
        error: {$ref: TextOrNull, description: Why this node cannot run it.}
        secret: {type: string, description: The first credential that this call generated.}
        secrets: {type: object, additionalProperties: {type: string}, description: "Every credential that this call generated, by key."}
        previous_valid_until: {$ref: Time, description: When the previous credential expires after a rotation.}
    NamedValue:
      type: object
      properties:
        name: {type: string}
        value: {type: [string, number, boolean], description: A PUT without it keeps a secret's value.}
        description: {$ref: TextOrNull}
    Used:
      allOf: [{$ref: Provenance}]
      required: [name, used_by]
      properties:
        name: {type: string}
        description: {$ref: TextOrNull}
        used_by: {$ref: Texts, description: "The names of bridges, and of alerts as `alert:NAME`."}
    Secret: {allOf: [{$ref: Used}]}
    Global: {allOf: [{$ref: NamedValue}, {$ref: Used}]}
    Transformation: {allOf: [{$ref: NamedTransformation}, {$ref: Used}]}
    SampleCapture:
      type: object
      required: [status, sample]
      properties:
        status: {enum: ["off", waiting, captured]}
        sample:
          type: [object, "null"]
          required: [event_id, received_at, method, path, query, headers, body, size, truncated, likely_providers]
          properties:
            likely_providers: {$ref: LikelyProviders}
            event_id: {type: string}
            received_at: {$ref: Time}
            method: {type: string}
            path: {type: string}
            query: {type: string}
            headers: {$ref: Headers}
            body: {description: "As rules see it, or as text when it is truncated or cannot be parsed."}
            size: {type: integer}
            truncated: {type: boolean}
            masked: {$ref: Masked}
            withheld: {$ref: Withheld}
