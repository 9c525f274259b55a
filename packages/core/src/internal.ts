// The one doorway through which add-ons reach more of core than users see. Nothing here is public:
// it is bundled into the package's own entry points, and may change with any release.
export { inDevelopment, isObject, warnOfUnknownOptions } from '@varve/collections/protocol'
export { checkDepth, deepEqual, protocolOf, refuse } from '@varve/collections/protocol'
export { sameType } from './align/runs'
export { changedSpans } from './align/spans'
export { isWrittenInPlace, writtenCells } from './merge/cells'
export { identityOf, type Identity } from './merge/identity'
export { match } from './merge/match'
export { logConflict, publicConflict, type Stance } from './merge/merger'
export { mergeVersions } from './merge/moves'
export { Reconciler } from './merge/reconcile'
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
export { isInRecipe } from './store/inside'
export { createLike, itemsOf, openForShifts } from './value/containers'
export { putField } from './value/fields'
export { hasHoles } from './value/holes'
export { ARRAY, kindOf, RECORD } from './value/kind'
export { showPath } from './value/path'
