import { fileURLToPath } from 'node:url'

/** The inputs that put Node scripts in the place of the compiler and of `dotnet`. */
export type NodeTools = Record<'compiler' | 'target' | 'ildasm', string>

/** The tools in a folder beside this file. The compiler gets `compilerArguments` before its usual ones. */
export function nodeTools(folder: string, ...compilerArguments: string[]): NodeTools {
  const file = (name: string) => fileURLToPath(new URL(`${folder}/${name}`, import.meta.url))
  const command = (...words: string[]) => [process.execPath, ...words].map((word) => `"${word}"`).join(' ')
  return {
    compiler: command(file('compiler.mjs'), ...compilerArguments),
    target: command(file('target.mjs')),
    // These compilers write il.out themselves. Naming any file keeps the real ildasm from being fetched.
    ildasm: fileURLToPath(import.meta.url)
  }
}

/** The same choice as variables, for the command. */
export function asVariables({ compiler, target, ildasm }: NodeTools) {
  return { GHUL_TEST_COMPILER: compiler, TARGET: target, GHUL_TEST_ILDASM: ildasm }
}
