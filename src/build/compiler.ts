import type { Case } from '../suite/case.js'
import type { Trial } from '../trial/trial.js'
import { BUILD_LOG, type BuildCommand, type Builder } from './builder.js'
import { binaryName, compile, compilerCommand, librariesFor, targetOptions } from './compile.js'

/** Hands the test's own sources to the compiler. */
export function compilerBuilder(test: Case): Builder {
  const { rules, flags, sources } = test
  const command = (trial: Trial): BuildCommand =>
    compilerCommand(trial, testRunOptions(trial), sources, binaryName(test, 'binary'))
  return {
    needs: {
      compiler: 'called',
      dotnet: test.target === 'dotnet' || undefined,
      references: { mode: rules.references, reason: `as ${rules.generation}: ${rules.reason}` },
      libraries: librariesFor(test, flags, [])
    },
    command,
    build: (trial) => compile(trial, command(trial), BUILD_LOG)
  }
}

export function testRunOptions(trial: Trial): string[] {
  return ['--v3', '--test-run', ...trial.test.flags, ...targetOptions(trial), ...trial.tools.references]
}
