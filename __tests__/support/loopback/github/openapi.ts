import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { Ajv, type ErrorObject, type SchemaObject } from 'ajv'
import formats from 'ajv-formats'

interface Parameter {
  name: string
  in: string
  required?: boolean
  schema: SchemaObject
  'x-multi-segment'?: boolean
}

interface OperationDescription {
  parameters?: (Parameter | { $ref: string })[]
  requestBody?: { required?: boolean; content: { 'application/json': { schema: SchemaObject } } }
}

interface Description {
  paths: Record<string, Record<string, OperationDescription>>
  components: { parameters: Record<string, Parameter> }
}

interface Operation {
  /** The path's parameters, when the request is for this operation. */
  match(method: string, decodedPath: string): Record<string, string> | undefined
  breaches(request: { path: object; query: object; body: unknown }): string[]
}

// The package's entry point would load 400 MB; this one file is 13 MB.
const descriptionFile = createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json')
const description = JSON.parse(readFileSync(descriptionFile, 'utf8')) as Description

function createAjv(coerceTypes: boolean): Ajv {
  const ajv = new Ajv({ strict: false, allErrors: true, coerceTypes, formats: { 'repo.nwo': true } })
  return formats.default(ajv)
}

const bodyAjv = createAjv(false)
const parameterAjv = createAjv(true)

/** GitHub ignores a field it does not know, which would hide a misspelling, so here it is a breach. */
function closeObjects(schema: SchemaObject): SchemaObject {
  if (schema.type === 'array') return { ...schema, items: closeObjects(schema.items) }
  if (!schema.properties) return schema
  const properties = Object.entries<SchemaObject>(schema.properties).map(([name, value]) => [name, closeObjects(value)])
  return { additionalProperties: false, ...schema, properties: Object.fromEntries(properties) }
}

function parameterSchema(parameters: Parameter[], place: string): SchemaObject {
  const here = parameters.filter((parameter) => parameter.in === place)
  return {
    // In a URL a number is also a string, so it would fail a `oneOf` of the two.
    properties: Object.fromEntries(
      here.map(({ name, schema }) => [name, schema.oneOf ? { anyOf: schema.oneOf } : schema])
    ),
    required: here.filter(({ required }) => required).map(({ name }) => name),
    additionalProperties: false
  }
}

function validate(ajv: Ajv, schema: SchemaObject, place: string, value: unknown): string[] {
  const explain = ({ instancePath, message, params }: ErrorObject) =>
    `${place}${instancePath} ${message} ${params.additionalProperty ?? params.allowedValues ?? ''}`.trimEnd()
  return ajv.validate(schema, value) ? [] : (ajv.errors ?? []).map(explain)
}

const groupsOf = (match: RegExpExecArray | null) => (match ? { ...match.groups } : undefined)

export function describeOperation(method: string, template: string): Operation {
  const operation = description.paths[template]?.[method.toLowerCase()]
  if (!operation) throw new Error(`GitHub's API has no ${method} ${template}`)

  const parameters = (operation.parameters ?? []).flatMap((parameter) =>
    '$ref' in parameter ? (description.components.parameters[parameter.$ref.replace(/.*\//, '')] ?? []) : parameter
  )
  // The path is decoded, and a label's name may hold a slash.
  const spansSegments = (name: string) =>
    name === 'name' || parameters.find((parameter) => parameter.name === name)?.['x-multi-segment']
  const pattern = new RegExp(
    `^${template.replace(/\{(\w+)\}/g, (_, name: string) => `(?<${name}>${spansSegments(name) ? '.+' : '[^/]+'})`)}$`
  )

  const pathSchema = parameterSchema(parameters, 'path')
  const querySchema = parameterSchema(parameters, 'query')
  const { requestBody } = operation
  const bodySchema = requestBody && closeObjects(requestBody.content['application/json'].schema)

  function bodyBreaches(body: unknown): string[] {
    if (body === undefined) return requestBody?.required ? ['body is missing'] : []
    return bodySchema ? validate(bodyAjv, bodySchema, 'body', body) : ['body is not allowed']
  }

  return {
    match: (requestMethod, decodedPath) => (requestMethod === method ? groupsOf(pattern.exec(decodedPath)) : undefined),
    breaches: ({ path, query, body }) => [
      // Coercion rewrites what it is given, hence the copies.
      ...validate(parameterAjv, pathSchema, 'path', { ...path }),
      ...validate(parameterAjv, querySchema, 'query', { ...query }),
      ...bodyBreaches(body)
    ]
  }
}
