import * as fs from 'node:fs'
import * as path from 'node:path'
import type { TestContext } from 'vitest'
import { commit, scratch, writeFiles } from '../../support/scratch.js'
import { asVariables } from '../../support/script-tools.js'
import { watching } from '../../support/watching.js'
import type { Choices } from '../choices.js'
import { apply, BREAKS, type Edit, greenRepository, inSuite } from './suite.js'
import { coldRun, compilerScript, expectVerdict, shellTools } from './tools.js'

type Session = Awaited<ReturnType<typeof startSession>>

/** Each breaks a test, and returns what mends it. */
type Move = (session: Session, choices: Choices) => Promise<() => unknown>

const DATA = BREAKS['a data file']
const anyBreak = (choices: Choices) => {
  const [name, edit] = choices.one(Object.entries(BREAKS).filter(([, { test }]) => test !== 'off'))
  choices.note(`  break ${name}`)
  return edit
}

/** Someone mends the data just before each program reads it, and then saves `text`, until the session is at rest. */
function savingInEveryRun(text: string): Move {
  return async ({ edit, hooks, type, settled }) => {
    const saves = { 'before-reader': 'echo good >data.txt', 'after-reader': `echo ${text} >data.txt` }
    writeFiles(hooks, saves)
    type('a')
    await settled()
    for (const name of Object.keys(saves)) fs.rmSync(path.join(hooks, name))
    return () => edit({ ...DATA, text: 'good\n' })
  }
}

const MOVES: Record<string, Move> = {
  async 'an edit after its test has read the files'({ edit, hooks, type, waitFor }, choices) {
    const chosen = anyBreak(choices)
    const [hook, held] = [`after-${chosen.test}`, 'held'].map((name) => path.join(hooks, name))
    fs.writeFileSync(hook, `: >"${held}"; while [ -e "${hook}" ]; do sleep 0.02; done`)
    type('a')
    await waitFor(() => fs.existsSync(held))
    const undo = edit(chosen)
    fs.rmSync(hook)
    return undo
  },
  async "an edit that keeps a file's size and time"({ repository, edit, check }) {
    const setTime = () => fs.utimesSync(inSuite(repository, DATA.file), 1000, 1000)
    setTime()
    await check(true)
    const undo = edit(DATA)
    setTime()
    return undo
  },
  async 'a new source in a folder that was removed and made again'({ repository, edit, check }) {
    const [folder, copy] = [inSuite(repository, 'plain'), scratch()]
    fs.cpSync(folder, copy, { recursive: true })
    fs.rmSync(folder, { recursive: true })
    fs.cpSync(copy, folder, { recursive: true })
    await check(true)
    return edit(BREAKS['a new source'])
  },
  async 'a new test'({ repository }) {
    writeFiles(inSuite(repository, 'later'), { 'test.ghul': 'warn\n', ghulflags: '' })
    return () => fs.rmSync(inSuite(repository, 'later'), { recursive: true })
  },
  async 'a rebuilt compiler'({ script }) {
    fs.writeFileSync(script, compilerScript('invents=true'))
    return () => fs.writeFileSync(script, compilerScript())
  },
  'a new save during every run': savingInEveryRun('evil $$'),
  'a mend and its undoing during every run': savingInEveryRun('evil')
}

export async function playWatch(choices: Choices, context: TestContext): Promise<void> {
  const session = await startSession(choices, context)
  const saves = Object.entries(BREAKS).map(([name, edit]): [string, Move] => [name, async () => session.edit(edit)])
  for (const [name, move] of choices.shuffled([...saves, ...Object.entries(MOVES)])) {
    choices.note(name)
    const mend = await move(session, choices)
    await session.check(false)
    choices.note('  mend it')
    mend()
    await session.check(true)
  }
  session.type('q')
  context.expect((await session.finished).exitCode).toBe(0)
}

async function startSession(choices: Choices, context: TestContext) {
  const repository = greenRepository(choices)
  if (choices.boolean()) commit(repository)
  else fs.rmSync(path.join(repository, '.git'), { recursive: true })
  const [tools, hooks] = [shellTools(), scratch()]
  const watch = watching(context, repository, ['--processes', '1'], { ...asVariables(tools), HOOKS: hooks })
  await watch.after()
  // Every mend restores the same files, so one cold run speaks for them all.
  const mended = await coldRun(repository, tools)
  async function check(isGreen: boolean) {
    const log = await watch.settled()
    await expectVerdict({ isGreen: /^✅/m.test(log), log }, isGreen, async () =>
      isGreen ? mended : coldRun(repository, tools)
    )
  }

  function edit(change: Edit) {
    const undo = apply(repository, change)
    return () => apply(repository, undo)
  }
  return { ...watch, repository, script: tools.script, hooks, check, edit }
}
