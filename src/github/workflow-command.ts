import * as core from '@actions/core'
import { printable } from '../common/printable.js'

/** Has the runner show an annotation. */
export function issueCommand(
  level: 'error' | 'warning',
  message: string,
  properties?: core.AnnotationProperties
): void {
  core[level](printable(message), properties)
}
