// The one doorway through which add-ons reach more of core than users see. Nothing here is public:
// it is bundled into the package's own entry points, and may change with any release.
export {
  bytesOf,
  checkDepth,
  deepEqual,
  DEVELOPMENT,
  hasTag,
  inDevelopment,
  isObject,
  protocolOf,
  refuse,
  UNCHECKED,
  warnOfUnknownOptions,
  type Collection,
  type Settled,
} from '@varve/collections/protocol'
export { sameType } from './align/runs'
export { changedSpans } from './align/spans'
export { isWrittenInPlace, writtenCells } from './merge/cells'
export { identityOf, type Identity } from './merge/identity'
export { match } from './merge/match'
export { logConflict, publicConflict, type Stance } from './merge/merger'
export { mergeVersions } from './merge/moves'
export { Reconciler } from './merge/reconciler'
export { gradeMove } from './merge/trace'
export { deserializeWith } from './serialize/deserialize'
export { serializeWith } from './serialize/serialize'
export { LEAVE_OUT, type Revive, type WriteHooks } from './serialize/stand-ins'
export { createBinding } from './adapter/binding'
export { createSelection, type Equals, type Select } from './adapter/selection'
export {
  isSameSource,
  sourceOf,
  valueToRender,
  type MaybeGetter,
  type Source,
} from './adapter/source'
export { diffWith } from './diff/diff'
export { estimateDiff } from './diff/estimate'
export { assemble, emptyLike, type Assembly } from './draft/assemble'
export { settle } from './draft/settle'
export {
  insideOf,
  loadSteps,
  readSteps,
  type HistoryInside,
  type SavedStep,
  type SavedSteps,
} from './history/saved-steps'
export { HISTORY_LABELS } from './history/labels'
export { showKeys, tooLarge } from './serialize/format'
export { claim } from './store/claims'
export { checkCursor, isInRecipe, levelOf } from './store/inside'
export { nextTurn } from './store/next-turn'
export type { KeyOf, ValueAt } from './store/path-types'
export { restartWith, type Restart } from './store/restart'
export { shielded } from './store/shielded'
export { createLike, itemsOf, openContainer, openForShifts } from './value/containers'
export { putField } from './value/fields'
export { hasHoles } from './value/holes'
export { ARRAY, kindOf, RECORD } from './value/kind'
export { readKey, showPath, startsWith } from './value/path'
export { askValidator, isValidator, rejectionIn, type Schema } from './value/validator'
export { placeOf, readAsOf, type Place } from './as-of/place'
export { surprises } from './as-of/surprises'
export { haveSameInputs, isCursor, keepVersions, versionOf } from './as-of/values'
export type { Input, StateOf, Version } from './as-of/values'
export { Watchers } from './as-of/watchers'
export type { Write } from './as-of/write'
export { observeWrites } from './as-of/writes'
