import type { SummaryInput } from '../markdown/summary.js'
import { verdictOf } from '../verdict.js'

export function renderPage({ report, name }: SummaryInput): string {
  const words = verdictOf(report, name).words.replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`)
  return `<!doctype html><meta charset="utf-8"><h1>${words}</h1>\n`
}
