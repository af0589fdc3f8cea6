package vm

import (
	"sort"
)

// Program is compiled code and its tables. Code is only ever added, so an
// address on a stack stays good while lines typed at the prompt come and go.
type Program struct {
	Code []Instr
	// Places has an entry for each statement, in the order of the code.
	Places  []Place
	Strings []string
	Faults  []Fault
	Natives []NativeCall
	Calls   []*CallSite

	Routines []*Routine
	Data     []Datum
	// Line and Label find the address of a jump or of an interrupt handler.
	Line  func(number int) (address int32, ok bool)
	Label func(name string) (address int32, ok bool)
}

// Place is where a statement stands in the source.
type Place struct {
	Address int32
	Column  int32
	Line    *SourceLine
}

// SourceLine is a line as an error report shows it.
type SourceLine struct {
	Text string
	// Number is the line's own number or, failing that, its position. It is 0
	// for a line typed at the prompt.
	Number   int
	Numbered bool
	// Library is the file that the line is from, unless it is the program's.
	Library string
}

// Fault is an error that the compiler found, kept until it is reached.
type Fault struct {
	Err    error
	Column int32
}

// Datum is an item of DATA.
type Datum struct {
	Text string
	// Entry is the code that evaluates the item, or NoAddress if it is Value.
	Entry int32
	Value float32
}

// Routine is a SUB, a FUNCTION or a DEF FN.
type Routine struct {
	Name  string
	Entry int32
	// unloaded is set while the routine's library is not loaded.
	unloaded bool
	// plainCalls are the addresses of the OpCalls that have noted Entry.
	plainCalls []int32
}

// SetLoaded lets a library's routine be called, or stops it.
func (p *Program) SetLoaded(r *Routine, loaded bool) {
	r.unloaded = !loaded
	p.forgetPlainCalls(r)
}

func (p *Program) setEntry(r *Routine, entry int32) {
	if r.Entry != entry {
		r.Entry = entry
		p.forgetPlainCalls(r)
	}
}

func (p *Program) forgetPlainCalls(r *Routine) {
	for _, address := range r.plainCalls {
		// A recompilation may have put a jump there.
		if in := &p.Code[address]; in.Op == OpCall {
			in.K = 0
		}
	}
	r.plainCalls = nil
}

// CallSite says how to call a routine.
type CallSite struct {
	Routine *Routine
	Banks   [2]CallPlan // by Type
	// Result is the bank whose first local is the routine's value.
	Result Type
	// more says that a plain call has loans or strings.
	more bool
}

// CallPlan is one bank's part of a call.
type CallPlan struct {
	// Sources are copied to the callee's locals, each in turn.
	Sources []Reg
	// Live counts the temporaries that the caller still needs.
	Live int
	// Loans are for the caller's live pointers, and the callee's parameters.
	Loans []Loan
}

// Loan sets pointer To aside for the length of a call, and aims it at register
// From, or if Indirect, where pointer From points.
type Loan struct {
	To, From Reg
	Indirect bool
	// Moves says that the variable may be a local that the call has set aside.
	Moves bool
	// Mirror, unless it is 0, is the callee's register for its copy of the variable.
	Mirror Reg
}

func (p *Program) placeIndex(address int32) int {
	return sort.Search(len(p.Places), func(i int) bool { return p.Places[i].Address > address }) - 1
}

// placeOf finds the statement that an instruction belongs to.
func (p *Program) placeOf(address int32) Place {
	if i := p.placeIndex(address); i >= 0 {
		return p.Places[i]
	}
	return Place{Line: &SourceLine{}}
}

// After finds the statement that follows the one at an address.
func (p *Program) After(address int32) int32 {
	if i := p.placeIndex(address) + 1; i < len(p.Places) {
		return p.Places[i].Address
	}
	return NoAddress
}
