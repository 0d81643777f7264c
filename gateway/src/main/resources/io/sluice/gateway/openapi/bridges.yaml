paths:
  /bridges/{name}/handshake-key:
    get:
      operationId: getHandshakeKey
      summary: See the key that a source took from its handshake
      responses:
        200:
          description: Only Notion's key is shown.
          schema: {type: object, required: [key, received_at], properties: {key: {type: string}, received_at: {$ref: Time}}}
    delete:
      operationId: forgetHandshakeKey
      summary: Forget that key, so that the next handshake sets it
      responses:
        204: {description: Forgotten.}
  /config:
    get:
      operationId: getConfig
      summary: See when the file was loaded (admin key only)
      responses:
        200: {description: Its state., schema: {$ref: ConfigStatus}}
  /config/reload:
    post:
      operationId: reloadConfig
      summary: Read the file again (admin key only)
      responses:
        200: {description: It is in force., schema: {$ref: ConfigStatus}}
        422: {description: "It was refused, and the last one stays in force.", schema: {allOf: [{$ref: Problem}, {$ref: ConfigStatus}]}}
components:
  schemas:
    ConfigStatus:
      type: object
      required: [loaded_at, error]
      properties:
        loaded_at: {$ref: Time}
        error: {$ref: TextOrNull, description: Why the last reload was refused.}
