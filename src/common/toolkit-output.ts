/**
 * The @actions libraries write workflow commands straight to stdout, with no way to turn that off.
 * Until the returned function is called, each string written there passes through `rewrite`.
 */
export function rewriteStdout(rewrite: (text: string) => string): () => void {
  const write = process.stdout.write.bind(process.stdout) as (...args: unknown[]) => boolean
  process.stdout.write = (chunk: unknown, ...rest: unknown[]): boolean =>
    write(typeof chunk === 'string' ? rewrite(chunk) : chunk, ...rest)
  return () => {
    process.stdout.write = write
  }
}
