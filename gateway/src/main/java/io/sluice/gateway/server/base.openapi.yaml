# Each feature adds `paths` and `components` in an .openapi.yaml file beside its routes. OpenApiDocument lists the files.
# They are OpenAPI 3.1 with these short forms:
#   tag: live           at the top, the tag of the file's operations; the default is the file's name
#   $ref: Event         a schema under components
#   schema: ...         in a requestBody or a reply, its JSON
#   page: ...           in a reply, a page of these; adds `limit` and `cursor`
#   409: {description}  a reply of 400 or more is a problem
#   once: true          the operation takes an Idempotency-Key
#   {name: bridge}      a parameter is a string in the query; those in the path need no mention
# An operation with no `security` of its own gets Sluice-Tenant and the replies below (408, 413, 422 and 429 if it takes a body).
# Tests check every reply against the result, and refuse a property that it does not declare.
openapi: 3.1.0
info:
  title: Sluice
  description: The management API of the Sluice webhook gateway, on its admin listener.
servers: [{url: /api/v1}]
security: [{key: []}]
components:
  securitySchemes:
    key: {type: http, scheme: bearer, description: "The gateway's admin key, or a tenant's key."}
  parameters:
    tenant:
      name: Sluice-Tenant
      in: header
      description: The tenant that the admin key acts on, if not `default`. A tenant's key acts on its own.
      schema: {type: string}
    idempotencyKey:
      name: Idempotency-Key
      in: header
      description: For 24 hours, the same request with the same key gets the first one's reply, and does nothing.
      schema: {type: string, minLength: 1, maxLength: 255}
    limit: {name: limit, in: query, description: A page holds at most 1000., schema: {type: integer, minimum: 1, default: 50}}
    cursor: {name: cursor, in: query, description: The `next` of an earlier page., schema: {type: string}}
  responses:
    400:
      description: A parameter is unknown or wrong, or the body is not JSON.
      content: &problem {application/problem+json: {schema: {$ref: Problem}}}
    401: {description: The key is missing or wrong., content: *problem}
    403: {description: The key does not have permission for this., content: *problem}
    404: {description: "It does not exist, or it belongs to another tenant.", content: *problem}
    408: {description: The body did not arrive within a minute., content: *problem}
    409: {description: "It is not known what became of the first request with this Idempotency-Key, or its reply was not kept.", content: *problem}
    413: {description: The body is larger than 4MB., content: *problem}
    422: {description: A key is unknown or its value is wrong. `detail` begins with its path., content: *problem}
    429: {description: Too many large bodies are being handled at once., content: *problem}
    503: {description: Try again after `Retry-After` seconds., content: *problem}
  schemas:
    Problem:
      description: RFC 9457.
      type: object
      required: [type, title, status, detail]
      properties: {type: {type: string}, title: {type: string}, status: {type: integer}, detail: {type: string}, errors: {$ref: Faults}}
    Faults:
      description: Everything that is wrong with a definition. An empty `key` means the whole definition.
      type: array
      items: {type: object, required: [key, message], properties: {key: {type: string}, message: {type: string}}}
    Page:
      type: object
      required: [data, next]
      properties:
        data: {type: array}
        next: {type: [string, "null"], description: The `cursor` of the next page; null on the last.}
    Time: {type: string, format: date-time}
    TimeOrNull: {type: [string, "null"], format: date-time}
    TextOrNull: {type: [string, "null"]}
    Texts: {type: array, items: {type: string}}
    Masked: {const: true, description: "Present when a bridge's `mask` was applied, as it is for a viewer's key."}
    Withheld:
      type: array
      items: {type: string}
      description: Present when a bridge's `mask` was applied. It names the parts that could not be masked, and were emptied or cut short.
    Headers: {type: object, additionalProperties: {type: string}}
