import { NOT_ACCESSIBLE, refuse, type Endpoints } from './endpoint.js'
import { presentUser } from './pulls.js'

const LEGACY_ROLES: Record<string, string> = { maintain: 'write', triage: 'read' }

export const collaboratorEndpoints: Endpoints = {
  'GET /collaborators/{username}/permission': ({ state, subject }) => {
    // Anyone may read a public repository.
    const role = state.collaborators[subject] ?? 'read'
    return {
      status: 200,
      body: { permission: LEGACY_ROLES[role] ?? role, role_name: role, user: presentUser(subject) }
    }
  }
}

export const userEndpoints: Endpoints = {
  'GET /user': ({ state }) => {
    const user = presentUser(state.actor)
    return user.type === 'Bot' ? refuse(403, NOT_ACCESSIBLE) : { status: 200, body: user }
  }
}
