// Package vm is the register machine that BASIC is compiled for.
//
// Numbers and strings have a bank of registers each, laid out alike:
//
//	temporaries | the running routine's locals | variables ... constants
//
// An operand is an index into a bank, so nothing is boxed and there is no frame
// pointer. A call instead saves the temporaries that are live and the locals
// that the callee will use, and the return puts them back.
//
// Each number also has a guess at it as an integer: see registers.
//
// Beside its registers a bank has pointers, laid out in the same way. They
// serve whatever cannot be a fixed register: parameters passed by reference,
// names that a LOCAL may or may not have hidden, and the variables of a
// program too large for the bank.
//
// BASIC is not block-structured at run time, so FOR, DO and GOSUB keep stacks
// that a GOTO may leave as they are. Events are noticed through one flag, read
// on backward jumps, calls, commands and waits. Those are all boundaries
// between statements, where no temporary is live.
package vm

// Reg is the index of a register. Its width lets the machine index the numeric
// bank without a bounds check.
type Reg uint16

// Instr is one instruction.
type Instr struct {
	Op         Op
	A, B, C, D Reg
	K          int32
}

// WithBC puts one wide number in B and C.
func (in Instr) WithBC(n uint32) Instr {
	in.B, in.C = Reg(n), Reg(n>>16)
	return in
}

func (in *Instr) bc() uint32 { return uint32(in.B) | uint32(in.C)<<16 }

// Op is an operation. In the comments, A to D are the registers so numbered,
// *K is what pointer K points at, and K(…) is an element of array K.
type Op uint8

// The operations.
const (
	// OpNone is no instruction at all.
	OpNone Op = iota

	OpMove        // A = B
	OpMoveString  // A = B
	OpNumber      // A = the float32 whose bits are K
	OpString      // A = Strings[K]
	OpLoad        // A = *K
	OpLoadString  // A = *K
	OpStore       // *K = A
	OpStoreString // *K = A
	OpMirror      // A = B, and *K = B
	OpAddress     // pointer A = &B; C is the Type
	OpAlias       // pointer A = pointer K; C is the Type

	OpAdd // A = B + C, and so on
	OpSubtract
	OpMultiply
	OpDivide
	OpScale       // A = B*C, where C is a fraction, and so no use in guessing
	OpMultiplyAdd // A = B*C + D, rounded twice
	OpMultiplySub // A = B*C - D
	OpSubMultiply // A = D - B*C
	OpAddAdd      // A = B + C + D
	OpPower
	OpQuotient
	OpModulo
	OpAnd
	OpOr
	OpXor
	OpAndConstant // A = B AND C, where C is the constant K
	OpXorConstant
	OpShift // A = B \ C, where C is 2 to the power of D
	OpEqual // A = 1 if B = C, else 0
	OpNotEqual
	OpLess
	OpLessEqual
	OpNegate // A = -B, and so on
	OpNot
	OpAbs
	OpFloor
	OpTruncate
	OpSign
	OpSqrt
	OpSin
	OpCos
	OpLog
	OpExp
	OpRandom // A = RND

	OpConcat  // A = B + C
	OpCompare // number A = 1 if the Order of B and C is among those in D, else 0
	OpLength  // number A = LEN(B), and so on
	OpAsc
	OpChr
	OpLeft
	OpRight
	OpMid // A = MID$(B, C, D)

	OpGet        // A = K(B)
	OpGetSum     // A = K(B + C)
	OpGet2       // A = K(B, C)
	OpGet3       // A = K(B, C, D)
	OpGetString  // A = K(B)
	OpGetString2 // A = K(B, C)
	OpSet        // K(B) = A
	OpSetSum     // K(B + C) = A
	OpSet2       // K(B, C) = A
	OpSet3       // K(B, C, D) = A
	OpSetString  // K(B) = A
	OpSetString2 // K(B, C) = A
	OpElement    // pointer A = &K(the C registers from B)
	OpFit        // fail unless string A fits an element of K
	OpDim        // DIM K(the C registers from B) LENGTH D
	OpErase      // ERASE K

	OpJump      // to K
	OpJumpEqual // to K if A = B, and so on
	OpJumpNotEqual
	OpJumpLess
	OpJumpLessEqual
	OpJumpNotLess // differs from >= for NaN
	OpJumpNotLessEqual
	OpJumpAnd // to K unless A AND B is 0
	OpJumpNotAnd
	OpJumpNoBits    // OpJumpNotAnd, where B is the constant D
	OpJumpSame      // strings
	OpJumpDifferent // strings
	OpIdle          // wait for an event, then jump to K
	OpGoto          // to the line whose number is A
	OpOn            // to the A-th of the B instructions that follow, or past them
	OpGosub         // call K, to return past the next B instructions
	OpGosubLine     // likewise, to the line whose number is A
	OpReturn
	OpInterruptReturn
	OpCall       // Calls[BC], with its result to A; the machine notes in K where a plain call leads
	OpDefine     // Routines[K] now starts after the next instruction
	OpLocal      // hide pointer K, of Type C, behind a new variable
	OpLocalAlias // hide pointer K, of Type C, behind pointer A
	OpLocalArray // hide array K; D is 1 if it is a routine's own

	OpFor        // FOR A = A TO B STEP C; K is after the NEXT, or NoAddress
	OpForPointer // likewise, on *A
	OpNext       // NEXT A; B is a NextKind
	OpNextOther  // NEXT *K, or NEXT alone; B is a NextKind
	OpExitFor
	OpDo    // enter the loop whose identity is BC; K is after it
	OpInDo  // fail unless that loop is active
	OpEndDo // leave that loop
	OpExitDo

	OpRead        // Calls[K] evaluates the next DATA item into A
	OpReadString  // A = the next DATA item
	OpRestore     // the next DATA item is number K
	OpFunction    // A = Natives[K]
	OpCommand     // Natives[K], at the end of a statement
	OpWritePin    // PIN(A) = B
	OpPrintTo     // the items that follow go to file B
	OpPrintNumber // A to file B
	OpPrintString // A to file B
	OpPrintAt     // @(A, B, C)
	OpPrintEnd    // for file B; A is 1 for a new line
	OpPauseFor    // start a pause of A milliseconds
	OpPause       // wait for its end
	OpStep        // a statement of line K begins
	OpTrace       // line K begins
	OpFail        // Faults[K]
	OpHalt        // K is a Halt
)

// Type is the type of a value, and so the bank that holds it.
type Type uint8

// The types.
const (
	Number Type = iota
	String
)

// Order is a bit for each way that two strings can compare.
type Order = Reg

// The orders.
const (
	Before Order = 1 << iota
	Same
	After
)

// NextKind says what a NEXT does if its loop is not the active one.
type NextKind = Reg

// The kinds of NEXT.
const (
	NextNamed  NextKind = iota
	NextListed          // not the last of a list: it may be passed over
	NextBare
)

// NoAddress stands where there is no instruction to name.
const NoAddress = -1

// MaxString is the length of the longest string.
const MaxString = 255
