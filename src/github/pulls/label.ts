import type { GitHub } from '../connection.js'
import { isReadOnly, type Label, type RunEvent } from '../event.js'
import { explainApiError } from '../faults.js'

/** The label, if adding it triggered this run. GitHub's labels ignore case. */
export function addedLabel({ label }: RunEvent, name: string | undefined): Label | undefined {
  return label?.name.toLowerCase() === name?.toLowerCase() ? label : undefined
}

/** Returns a notice if the label cannot be removed. */
export async function removeLabel({ api, event }: GitHub, label: Label | undefined): Promise<string[]> {
  const number = event.pullRequest?.number
  if (!api || !label || number === undefined) return []
  try {
    // A 404 means that it is already removed.
    await api.find(({ rest }) => rest.issues.removeLabel({ ...api.repository, issue_number: number, name: label.name }))
    return []
  } catch (error) {
    const why = isReadOnly(event) ? "A fork's run may not write." : explainApiError(error, 'pull-requests: write')
    return [`The label could not be taken off, so remove it by hand. ${why}`]
  }
}
