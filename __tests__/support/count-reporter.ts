import type { Reporter, TestModule } from 'vitest/node'

/** Ends the output with what this machine could not run, and one plain line of counts. An error outside any test counts as a failure. */
export class CountReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[], unhandledErrors: readonly unknown[]): void {
    const count = (state: 'passed' | 'failed') => modules.flatMap((each) => [...each.children.allTests(state)]).length
    const broken = modules
      .flatMap((each) => [each, ...each.children.allSuites()])
      .filter((each) => each.errors().length > 0)
    for (const test of modules.flatMap((each) => [...each.children.allTests('skipped')])) {
      const result = test.result()
      if (result.state === 'skipped' && result.note) console.log(`Skipped: ${test.fullName}: ${result.note}`)
    }
    console.log(`${count('passed')} passed, ${count('failed') + broken.length + unhandledErrors.length} failed`)
  }
}
