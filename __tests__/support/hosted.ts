import { startGitHub, type GitHub } from './loopback/github.js'
import { cloneOf, git } from './scratch.js'

/** Serves a copy of a repository from the loopback GitHub, and makes that its `origin`. Close it afterwards. */
export async function hostOnGitHub(workspace: string): Promise<GitHub & { gitDirectory: string }> {
  const gitDirectory = cloneOf(workspace, '--bare')
  git(workspace, 'remote', 'add', 'origin', gitDirectory)
  return Object.assign(await startGitHub({ gitDirectory }), { gitDirectory })
}
