paths:
  /tenants:
    get:
      operationId: listTenants
      summary: List the tenants (admin key only)
      responses:
        200: {description: Newest first., page: {$ref: Tenant}}
    post:
      operationId: createTenant
      summary: Create a tenant (admin key only)
      requestBody:
        schema: {type: object, required: [name], additionalProperties: false, properties: {name: {$ref: TenantName}}}
      responses:
        201: {description: Created., schema: {$ref: Tenant}}
        409: {description: "A tenant has this name, or had it."}
  /tenants/{name}:
    get:
      operationId: getTenant
      summary: Get a tenant; a tenant's key sees only its own
      responses:
        200: {description: The tenant., schema: {$ref: Tenant}}
    delete:
      operationId: deleteTenant
      summary: Delete a tenant with its keys and secrets (admin key only)
      responses:
        204: {description: Deleted. Its name stays reserved.}
        409: {description: "It has bridges, or is `default`."}
  /keys:
    get:
      operationId: listKeys
      summary: List keys; the admin key sees every tenant's unless it names one
      responses:
        200: {description: Newest first., page: {$ref: Key}}
    post:
      operationId: createKey
      once: true
      summary: Create a key
      requestBody:
        schema:
          type: object
          required: [role]
          additionalProperties: false
          properties:
            tenant: {$ref: TenantName, description: Defaults to the tenant that the call acts on.}
            role: {enum: [admin, viewer, consumer]}
            bridge: {type: string, description: Required for a consumer.}
            destination: {type: string, description: "Required for a consumer: the pull destination that the key is for."}
            expires_at: {type: string, description: A time or a date. The key and its sessions stop working then.}
            name: {type: string, minLength: 1, maxLength: 100}
      responses:
        201:
          description: The only reply that shows the key.
          schema: {$ref: Key, required: [key], properties: {key: {type: string}}}
        409: {description: "The tenant has 1000 keys, or it is not known what became of the first request with this Idempotency-Key."}
  /keys/{id}:
    get:
      operationId: getKey
      summary: Get a key's details
      responses:
        200: {description: Without the key itself., schema: {$ref: Key}}
    delete:
      operationId: revokeKey
      summary: Revoke a key, with its sessions and open streams
      responses:
        204: {description: Revoked on every node.}
  /me:
    get:
      operationId: getCaller
      summary: Get the caller's tenant and role
      responses:
        200:
          description: The caller.
          schema:
            type: object
            required: [tenant, role, name, actor, session]
            properties:
              tenant: {$ref: TenantName}
              role: {enum: [operator, admin, viewer], description: "`operator` is the gateway's admin key."}
              name: {type: string}
              actor: {type: string, description: The caller's id in the audit log.}
              session: {type: boolean}
  /audit-log:
    get:
      operationId: listAuditLog
      summary: List audit log entries; the admin key sees every tenant's unless it names one
      parameters:
        - {name: actor, description: "A key's id, `admin`, or `oidc:` and a person's subject."}
        - {name: kind, description: "One or more kinds, separated by commas. With this or `q`, a page may be short and still have a `next`."}
        - {name: q, description: "Text in the actor's name, the target or the subject, in any letter case."}
        - {name: from, description: "A time or a date, inclusive."}
        - {name: to, description: "A time or a date, exclusive."}
      responses:
        200: {description: Newest first., page: {$ref: AuditEntry}}
  /sign-in-links:
    post:
      operationId: createSignInLink
      summary: Create a code that signs in once, within 10 minutes, with this key's rights
      responses:
        201:
          description: The only reply that shows the code.
          schema:
            type: object
            required: [code, path, expires_at]
            properties:
              code: {type: string}
              path: {type: string, description: "The link, relative to the admin listener's root."}
              expires_at: {$ref: Time}
  /sessions:
    post:
      operationId: createSession
      summary: Exchange a sign-in code for a key that lasts 12 hours
      security: []
      requestBody:
        schema: {type: object, required: [code], additionalProperties: false, properties: {code: {type: string}}}
      responses:
        201:
          description: The only reply that shows the key.
          schema: {$ref: Session}
        400: {$ref: "#/components/responses/400"}
        401: {description: "The code is unknown, has been used, or has expired."}
        413: {description: The body is larger than 1KB.}
        422: {$ref: "#/components/responses/422"}
        503: {$ref: "#/components/responses/503"}
  /sessions/current:
    delete:
      operationId: endSession
      summary: End the current session
      responses:
        204: {description: Ended.}
  /oidc:
    get:
      operationId: getSignOn
      summary: Find out whether single sign-on is set up
      security: []
      responses:
        200: {description: The provider is not asked., schema: {type: object, required: [enabled], properties: {enabled: {type: boolean}}}}
  /oidc/attempts:
    post:
      operationId: beginSignOn
      summary: Begin a single sign-on
      security: []
      requestBody:
        schema: {type: object, required: [origin], additionalProperties: false, properties: {origin: {$ref: DashboardOrigin}}}
      responses:
        201:
          description: Nothing is stored, so any node can finish it.
          schema:
            type: object
            required: [url, state, secret]
            properties:
              url: {type: string, description: Where to send the browser.}
              state: {type: string, description: What the provider must send back.}
              secret: {type: string, description: Keep it until then.}
        400: {$ref: "#/components/responses/400"}
        404: {description: Single sign-on is not set up.}
        413: {description: The body is larger than 16KB.}
        422: {$ref: "#/components/responses/422"}
        502: {description: "The provider is unavailable, or is not set up to match."}
        503: {$ref: "#/components/responses/503"}
  /oidc/sessions:
    post:
      operationId: finishSignOn
      summary: Exchange the provider's code for a session's key
      security: []
      requestBody:
        schema:
          type: object
          required: [origin, secret, code]
          additionalProperties: false
          properties: {origin: {$ref: DashboardOrigin}, secret: {type: string}, code: {type: string}}
      responses:
        201: {description: The only reply that shows the key., schema: {$ref: Session}}
        400: {$ref: "#/components/responses/400"}
        401: {description: The code or its token is refused.}
        403: {description: No rule gives this person access.}
        404: {description: Single sign-on is not set up.}
        413: {description: The body is larger than 16KB.}
        422: {$ref: "#/components/responses/422"}
        502: {description: "The provider is unavailable, or is not set up to match."}
        503: {$ref: "#/components/responses/503"}
components:
  schemas:
    Session: {type: object, required: [key, expires_at], properties: {key: {type: string}, expires_at: {$ref: Time}}}
    DashboardOrigin: {type: string, description: "The dashboard's scheme, host and port. The provider sends the browser back to `/sign-in/callback` there."}
    TenantName: {type: string, pattern: "^[a-z0-9_-]{1,64}$"}
    Tenant:
      type: object
      required: [name, created_at]
      properties:
        name: {$ref: TenantName}
        created_at: {$ref: Time}
        warning: {type: string, description: "For the admin key, outside a list: what in the configuration is unsafe with several tenants."}
    Key:
      type: object
      required: [id, tenant, role, bridge, destination, expires_at, name, prefix, created_at, last_used_at]
      properties:
        id: {type: string}
        tenant: {$ref: TenantName}
        role: {enum: [admin, viewer, consumer]}
        bridge: {$ref: TextOrNull, description: Null unless it is a consumer's.}
        destination: {$ref: TextOrNull}
        expires_at: {$ref: TimeOrNull}
        name: {$ref: TextOrNull}
        prefix: {type: string, description: The key's first characters.}
        created_at: {$ref: Time}
        last_used_at: {$ref: TimeOrNull, description: To within a minute.}
    AuditEntry:
      type: object
      required: [id, at, tenant, actor, actor_name, kind, action, target, subject, client_address]
      properties:
        id: {type: string}
        at: {$ref: Time}
        tenant: {$ref: TextOrNull, description: Null for a change to the gateway as a whole.}
        actor: {type: string, description: "A key's id, `admin`, or `oidc:` and a person's subject."}
        kind: {enum: [change, sign_in, read, data], description: "`data` is a recorded interaction."}
        actor_name: {type: string}
        action: {type: string, examples: ["DELETE /bridges/{name}"]}
        target: {type: string, examples: [/bridges/shop]}
        subject: {$ref: TextOrNull, description: "What the target is called, where its path has only an id: a key's name, an event's bridge."}
        client_address: {type: string}
