// Runs each request against GitHub's published schema, so that a wrong field, type or variable is a violation.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { GraphQLFieldResolver, GraphQLSchema } from 'graphql'
import { NOT_ACCESSIBLE, type Routing } from './endpoint.js'
import { isProtected } from './refs.js'
import type { Repository } from './repository.js'
import type { State } from './state.js'

interface RefUpdate {
  name: string
  afterOid: string
  beforeOid?: string
  force: boolean
}

const NO_COMMIT = '0'.repeat(40)
const REPOSITORY_ID = 'R_loopback'

// The package's entry point would load the schema a second time, as JSON.
const schemaFile = new URL('schema.graphql', import.meta.resolve('@octokit/graphql-schema'))
let schema: GraphQLSchema | undefined

export function prepareGraphql(body: unknown, repository: Repository, state: State): Routing {
  // Most tests send no GraphQL, and the schema takes a third of a second to build.
  const graphql: typeof import('graphql') = createRequire(import.meta.url)('graphql')
  const built = (schema ??= graphql.buildSchema(readFileSync(schemaFile, 'utf8'), { assumeValid: true }))
  const { query = '', variables = {} } = body as { query?: string; variables?: Record<string, unknown> }
  const document = graphql.parse(query)
  const definitions = graphql.getOperationAST(document)?.variableDefinitions ?? []
  const errors = [
    ...graphql.validate(built, document),
    ...(graphql.getVariableValues(built, definitions, variables).errors ?? [])
  ]
  const breaches = errors.map(({ message }) => message)

  const fieldResolver: GraphQLFieldResolver<Record<string, unknown>, unknown> = (source, args, context, info) => {
    if (!(info.fieldName in source)) throw new Error(`the loopback does not serve ${info.fieldName}`)
    return graphql.defaultFieldResolver(source, args, context, info)
  }
  const execute = () => {
    if (errors.length > 0) return { errors }
    if (!state.allowGraphql) return { errors: [{ type: 'FORBIDDEN', message: NOT_ACCESSIBLE }] }
    const rootValue = rootOf(repository, state)
    return graphql.executeSync({ schema: built, document, rootValue, variableValues: variables, fieldResolver })
  }
  // GraphQL's errors come with status 200.
  return { breaches, perform: () => ({ status: 200, body: execute() }) }
}

function rootOf(repository: Repository, state: State) {
  return {
    viewer: { login: state.actor },
    repository: ({ owner, name }: { owner: string; name: string }) =>
      owner === repository.owner && name === repository.name
        ? { id: REPOSITORY_ID }
        : fail('Could not resolve to a Repository'),
    updateRefs: ({ input }: { input: { repositoryId: string; refUpdates: RefUpdate[] } }) => {
      if (input.repositoryId !== REPOSITORY_ID) fail('Could not resolve to a node with that global id')
      if (state.permissions.contents !== 'write') fail(NOT_ACCESSIBLE)
      // One transaction, as the schema promises.
      const commands = input.refUpdates.map((update) => commandFor(update, repository, state))
      repository.git(['update-ref', '--stdin'], { input: commands.join('') })
      return { clientMutationId: null }
    }
  }
}

function commandFor({ name, beforeOid, afterOid, force }: RefUpdate, repository: Repository, state: State): string {
  const current = repository.ref(name) ?? NO_COMMIT
  if (!name.startsWith('refs/')) fail(`${name} is not a fully qualified name`)
  if (beforeOid !== undefined && beforeOid !== current) fail(`${name} is at ${current} but expected ${beforeOid}`)
  if (isProtected(state, name)) fail(`Protected branch update failed for ${name}.`)
  const isMove = current !== NO_COMMIT && afterOid !== NO_COMMIT
  if (isMove && !force && !repository.isAncestor(current, afterOid)) fail('Update is not a fast forward')
  return `update ${name} ${afterOid} ${current}\n`
}

function fail(message: string): never {
  throw new Error(message)
}
