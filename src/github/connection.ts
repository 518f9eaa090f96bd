import { Api } from './api.js'
import { readEvent, type RunEvent } from './event.js'
import { Objects } from './objects.js'

export interface GitHub {
  event: RunEvent
  /** Missing without a token. */
  api?: Api
  objects: Objects
}

export type GitHubWithToken = GitHub & { api: Api }

/** Makes no request yet. `root` is the checkout. */
export function connect(token: string | undefined, root: string, signal: AbortSignal): GitHub {
  const event = readEvent()
  const api = token === undefined ? undefined : new Api(token, event, signal)
  return { event, api, objects: new Objects(root, api) }
}
