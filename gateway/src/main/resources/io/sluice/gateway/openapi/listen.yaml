paths:
  /events/{id}/request:
    get:
      operationId: getEventRequest
      summary: Get an event's request as a raw delivery would send it, less its body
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
