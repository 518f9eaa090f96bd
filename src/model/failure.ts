import * as v from 'valibot'

const position = v.pipe(v.number(), v.safeInteger(), v.minValue(1))

/** A path from the repository root, with forward slashes. */
export const repositoryPath = v.pipe(
  v.string(),
  v.check(
    (file) => file === '.' || (!/^[a-z]:\/|\0/i.test(file) && file.split('/').every((part) => !/^\.{0,2}$/.test(part))),
    'must be a path inside the repository'
  )
)

export const contentHash = v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/))

/** A place that exists in a file. Both ends are inclusive, and columns come only with a single line. */
const location = v.object({
  path: repositoryPath,
  line: position,
  endLine: v.optional(position),
  column: v.optional(position),
  endColumn: v.optional(position)
})

/** A diagnostic's message, and its position as the compiler printed it. */
const diagnosticText = v.object({ position: v.string(), message: v.string() })

/** The lines of source around a diagnostic, from `line` on, so that a report can show them without a checkout. */
const source = v.optional(v.object({ line: position, lines: v.array(v.string()) }))

const finding = v.variant('change', [
  v.object({ change: v.literal('new'), location, source, after: diagnosticText }),
  v.object({ change: v.literal('gone'), location, source, before: diagnosticText }),
  v.object({
    change: v.picklist(['reworded', 'moved']),
    location,
    source,
    before: diagnosticText,
    after: diagnosticText
  })
])

const step = v.picklist(['compiler', 'build', 'program', 'run.check', 'disassembler', 'formatter'])
const output = v.string()

/** The one picture of the two that can be shown, in the report's content store. */
const onlyImage = v.optional(v.object({ side: v.picklist(['expected', 'actual']), hash: contentHash }))

/** Every way a test can fail. */
export const failureSchema = v.variant('kind', [
  v.object({ kind: v.literal('crash'), location, step, cause: v.string(), output }),
  v.object({ kind: v.literal('timeout'), location, step, seconds: v.number(), output }),
  v.object({ kind: v.literal('output-limit'), location, step, stream: v.picklist(['stdout', 'stderr']), output }),
  // `cause` is set when MSBuild or NuGet failed the build rather than the compiler. That can never be expected.
  v.object({ kind: v.literal('build-failed'), location, cause: v.optional(v.string()), output }),
  v.object({ kind: v.literal('build-succeeded'), location }),
  v.object({ kind: v.literal('exit-status'), location, expected: v.number(), actual: v.number(), output }),
  v.object({
    kind: v.picklist(['invalid', 'check', 'disassembly', 'formatter', 'image']),
    location,
    reason: v.string(),
    output,
    onlyImage,
    /** Set, with the kind `invalid`, when the test passed and is listed as a known failure. */
    unexpectedPass: v.optional(v.boolean())
  }),
  v.object({ kind: v.picklist(['flaky', 'unstable']), location }),
  v.object({
    kind: v.literal('snapshot'),
    location,
    file: v.string(),
    /** A bounded unified diff, without file headers. */
    diff: v.array(v.string()),
    /** Differences that a diff cannot show, in words. */
    notes: v.array(v.string()),
    findings: v.array(finding),
    /** The two pictures of an image that differs, in the report's content store. */
    images: v.optional(v.object({ expected: contentHash, actual: contentHash })),
    onlyImage
  })
])

export type Failure = v.InferOutput<typeof failureSchema>
export type SnapshotFailure = Extract<Failure, { kind: 'snapshot' }>
export type DiagnosticChange = v.InferOutput<typeof finding>
export type Location = v.InferOutput<typeof location>
export type DiagnosticText = v.InferOutput<typeof diagnosticText>
export type Step = v.InferOutput<typeof step>

/** The hashes of whichever of a failure's two pictures can be shown. */
export function imagesOf(failure: Failure): { expected?: string; actual?: string } | undefined {
  if ('onlyImage' in failure && failure.onlyImage) return { [failure.onlyImage.side]: failure.onlyImage.hash }
  return failure.kind === 'snapshot' ? failure.images : undefined
}
