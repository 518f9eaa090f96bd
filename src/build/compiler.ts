import type { AttemptContext } from '../attempt/context.js'
import type { Case } from '../suite/case.js'
import { BUILD_LOG, type BuildCommand, type Builder } from './builder.js'
import { binaryName, compile, compilerCommand, librariesFor, targetOptions } from './compile.js'

/** Hands the test's own sources to the compiler. */
export function compilerBuilder(test: Case): Builder {
  const { rules, flags, sources } = test
  const command = (context: AttemptContext): BuildCommand =>
    compilerCommand(context, testRunOptions(context), sources, binaryName(test, 'binary'))
  return {
    needs: {
      compiler: 'called',
      dotnet: test.target === 'dotnet' || undefined,
      references: { mode: rules.references, reason: `as ${rules.generation}: ${rules.reason}` },
      libraries: librariesFor(test, flags, [])
    },
    command,
    build: (context) => compile(context, command(context), BUILD_LOG)
  }
}

export function testRunOptions(context: AttemptContext): string[] {
  return ['--v3', '--test-run', ...context.test.flags, ...targetOptions(context), ...context.tools.references]
}
