package compile

import (
	"math"
	"slices"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// emitter is the state of emitting one unit.
type emitter struct {
	// current is the statement being compiled, and index is its place.
	current *statement
	index   int
	locals  locals
	temps   temporaries
	fixups  []fixup
	// copies are the registers that must also get the value of an expression.
	copies map[syntax.Expr]vm.Reg
	// tentative is set for code whose faults and variables must not count: DATA,
	// which may only ever be read as strings, and a test that is emitted twice.
	tentative bool
}

// temporaries counts those in use, by type.
type temporaries struct{ regs, pointers [2]vm.Reg }

// fixup is a jump to a statement that may not have an address yet.
type fixup struct {
	instr     int32
	statement int32
	inner     bool
}

// translate emits the unit's code.
func (c *Compiler) translate() {
	c.emitter = emitter{}
	c.pairBlocks()
	c.settleScopes()
	statements := c.unit.statements
	c.Program.Code = slices.Grow(c.Program.Code, 2*len(statements))
	c.Program.Places = slices.Grow(c.Program.Places, len(statements))
	c.countData()
	for i := range statements {
		c.begin(i)
		c.current.address = c.here()
		if !c.current.idleInLibrary() {
			c.place(c.current.Column)
			c.instrument()
			c.statement()
		}
	}
	c.emitData()
	for _, f := range c.fixups {
		to := statements[f.statement].address
		if f.inner {
			to = statements[f.statement].inner
		}
		c.Program.Code[f.instr].K = to
	}
}

func (c *Compiler) begin(index int) {
	c.index, c.current, c.temps = index, &c.unit.statements[index], temporaries{}
	if c.current.routine == nil {
		c.locals = locals{}
	}
}

func (c *Compiler) place(column int32) {
	c.Program.Places = append(c.Program.Places, vm.Place{Address: c.here(), Column: column, Line: c.current.line})
}

func (c *Compiler) instrument() {
	s := c.current
	if s.halts {
		return
	}
	if c.instruments.Trace && s.ordinal == 0 && s.line.Number != 0 {
		c.emit(vm.Instr{Op: vm.OpTrace, K: int32(s.line.Number)})
	}
	if c.instruments.Pace && s.Node != nil && !s.absorbed && s.Node != syntax.InlineElse {
		c.emit(vm.Instr{Op: vm.OpStep, K: int32(s.line.Number)})
	}
}

func (c *Compiler) here() int32 { return int32(len(c.Program.Code)) }

func (c *Compiler) emit(in vm.Instr) int32 {
	c.Program.Code = append(c.Program.Code, in)
	return c.here() - 1
}

// aim points jumps at a statement of the unit.
func (c *Compiler) aim(statement int32, jumps ...int32) {
	for _, jump := range jumps {
		c.fixups = append(c.fixups, fixup{instr: jump, statement: statement})
	}
}

// aimAtProgram points jumps at a statement of the program.
func (c *Compiler) aimAtProgram(statement int, jumps ...int32) {
	if c.unit == c.main {
		c.aim(int32(statement), jumps...)
		return
	}
	for _, jump := range jumps {
		c.Program.Code[jump].K = c.main.statements[statement].address
	}
}

// land points jumps at the next instruction.
func (c *Compiler) land(jumps ...int32) {
	for _, jump := range jumps {
		c.Program.Code[jump].K = c.here()
	}
}

func (c *Compiler) jump() int32 { return c.emit(vm.Instr{Op: vm.OpJump}) }

// fail emits an error for the machine to raise.
func (c *Compiler) fail(column int32, err error) {
	c.report(column, err)
	c.Program.Faults = append(c.Program.Faults, vm.Fault{Err: err, Column: column})
	c.emit(vm.Instr{Op: vm.OpFail, K: int32(len(c.Program.Faults) - 1)})
}

func (c *Compiler) report(column int32, err error) {
	if c.options.Report != nil && !c.tentative {
		c.options.Report(c.current.line, int(column), err)
	}
}

func (c *Compiler) temp(t vm.Type) vm.Reg {
	c.temps.regs[t]++
	return c.temps.regs[t] - 1
}

func (c *Compiler) tempPointer(t vm.Type) vm.Reg {
	c.temps.pointers[t]++
	return c.temps.pointers[t] - 1
}

func (c *Compiler) number(x float32) vm.Reg {
	if r, ok := c.Memory.NumberConstant(x); ok {
		return r
	}
	r := c.temp(vm.Number)
	c.emit(vm.Instr{Op: vm.OpNumber, A: r, K: int32(math.Float32bits(x))})
	return r
}

func (c *Compiler) text(s string) vm.Reg {
	if r, ok := c.Memory.Strings.Constant(s); ok {
		return r
	}
	r := c.temp(vm.String)
	c.Program.Strings = append(c.Program.Strings, s)
	c.emit(vm.Instr{Op: vm.OpString, A: r, K: int32(len(c.Program.Strings) - 1)})
	return r
}

// byType chooses between the numeric and the string version of an operation.
func byType(t vm.Type, number, text vm.Op) vm.Op {
	if t == vm.String {
		return text
	}
	return number
}

func (c *Compiler) move(t vm.Type, to, from vm.Reg) {
	if to != from {
		c.emit(vm.Instr{Op: byType(t, vm.OpMove, vm.OpMoveString), A: to, B: from})
	}
}
