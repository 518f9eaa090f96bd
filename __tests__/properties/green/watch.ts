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

const MOVES: Record<string, Move> = {
  async 'an edit after its test has read the files'({ edit, hold, type }, choices) {
    const chosen = anyBreak(choices)
    await hold(chosen.test, () => type('a'))
    return edit(chosen)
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
  async 'a save in each of four runs in a row'({ edit, hold, type }) {
    await hold(DATA.test, () => type('a'))
    // The program prints only the first line, so each content but the last passes.
    for (const text of ['good\n1', 'good\n2', 'good\n3']) await hold(DATA.test, () => edit({ ...DATA, text }))
    edit(DATA)
    return () => edit({ ...DATA, text: 'good\n' })
  },
  async 'a mend and its undoing, between two saves of the same content'({ edit, hold, type }) {
    const broken = BREAKS["another test's file"]
    await hold(broken.test, () => type('a'))
    const mend = edit(broken)
    // The owner's source is the longest, so it runs first, and the sibling then reads the mended file.
    await hold('owner')
    await hold(broken.test, mend)
    edit(broken)
    return mend
  }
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
  const [tools, gates] = [shellTools(), scratch()]
  const watch = watching(context, repository, ['--processes', '1'], { ...asVariables(tools), GATES: gates })
  await watch.after()
  let turn = 0
  const release = (except = '') => {
    for (const name of fs.readdirSync(gates))
      if (name.startsWith('hold-') && name !== except) fs.rmSync(path.join(gates, name))
  }

  /** Does `action`, lets the program that is held go on, and waits until the program of `test` is next at its end. */
  async function hold(test: string, action?: () => unknown) {
    const isHolding = fs.readdirSync(gates).some((name) => name.startsWith('hold-'))
    if (isHolding) action?.()
    fs.writeFileSync(path.join(gates, 'next'), `${++turn}\n`)
    fs.renameSync(path.join(gates, 'next'), path.join(gates, `hold-${test}`))
    release(`hold-${test}`)
    if (!isHolding) action?.()
    // A session that wrongly comes to rest starts no more programs, and the next check finds it out.
    let isIdle = false
    const notice = (text: string) => (isIdle ||= text.includes('Watching for edits'))
    watch.child.stdout.on('data', notice)
    await watch.waitFor(() => isIdle || fs.existsSync(path.join(gates, `held-${turn}`)))
    watch.child.stdout.off('data', notice)
  }

  // Every mend restores the same files, so one cold run speaks for them all.
  const mended = await coldRun(repository, tools)
  async function check(isGreen: boolean) {
    release()
    const log = await watch.settled()
    await expectVerdict({ isGreen: /^✅/m.test(log), log }, isGreen, async () =>
      isGreen ? mended : coldRun(repository, tools)
    )
  }

  function edit(change: Edit) {
    const undo = apply(repository, change)
    return () => apply(repository, undo)
  }
  return { ...watch, repository, script: tools.script, hold, check, edit }
}
