import fs from 'node:fs'
import { sum } from '../common/collections.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'

/**
 * Those likeliest to fail start first, so that bad news comes early.
 * Then the longest do, since a long test that starts last keeps the run waiting on one worker.
 */
export function inStartingOrder(tests: Case[], likelyToFail: Set<Case>): Case[] {
  return tests
    .map((test) => ({ test, isSuspect: Number(likelyToFail.has(test)), steps: stepsOf(test), size: sourceBytes(test) }))
    .sort((a, b) => b.isSuspect - a.isSuspect || b.test.weight - a.test.weight || b.steps - a.steps || b.size - a.size)
    .map(({ test }) => test)
}

function stepsOf(test: Case): number {
  const costly = [!expects(test, BUILD_MUST_FAIL), expects(test, SNAPSHOTS.format.expected), has(test, 'run.session')]
  return costly.filter(Boolean).length
}

function sourceBytes(test: Case): number {
  return sum(test.sources.map((name) => fs.statSync(fileIn(test, name), { throwIfNoEntry: false })?.size ?? 0))
}
