import { fileURLToPath } from 'node:url'

/** The inputs that put scripts in the place of the compiler and of `dotnet`. */
export type ScriptTools = Record<'compiler' | 'target' | 'ildasm', string>

/** The tools whose scripts lie at these paths from this file. Each gets `first` before its usual arguments. */
export function scriptTools(interpreter: string, scriptOf: (name: string) => string, ...first: string[]): ScriptTools {
  const command = (name: string) =>
    [interpreter, fileURLToPath(new URL(scriptOf(name), import.meta.url)), ...first]
      .map((word) => `"${word}"`)
      .join(' ')
  return {
    compiler: command('compiler'),
    target: command('target'),
    // These compilers write il.out themselves. Naming any file keeps the real ildasm from being fetched.
    ildasm: fileURLToPath(import.meta.url)
  }
}

/** The same choice as variables, for the command. */
export function asVariables({ compiler, target, ildasm }: ScriptTools) {
  return { GHUL_TEST_COMPILER: compiler, TARGET: target, GHUL_TEST_ILDASM: ildasm }
}
