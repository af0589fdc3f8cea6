package compile

import (
	"slices"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// A number that a routine assigns to needs its pointer, but need not always be
// read through it. If nothing else can change the argument during a call, the
// parameter is a mirror: it stays in a register, and each assignment is also
// stored through the pointer, where anyone who looks will find it.

// undisturbed says that, during a call, nothing changes a parameter's argument
// but through that parameter.
func (p *passing) undisturbed(r *routine, parameter *holderFacts) bool {
	if len(parameter.arguments) == 0 {
		return true
	}
	if p.open[r] || p.anyGlobal || p.interrupts {
		return false
	}
	// An argument that is itself a parameter could be any variable.
	passed, unknown := map[*holderFacts]bool{}, false
	for _, argument := range parameter.arguments {
		passed[argument], unknown = true, unknown || argument.parameter
	}
	mayBePassed := func(f *holderFacts) bool { return unknown || f.parameter || passed[f] }
	for written := range p.writes[r] {
		variables := []*holderFacts{written}
		if written.parameter {
			variables = written.arguments
		}
		if written != parameter && slices.ContainsFunc(variables, mayBePassed) {
			return false
		}
	}
	return true
}

// onlyLet says that a holder is assigned only by LET, which can store it twice.
func (f *holderFacts) onlyLet() bool {
	return !f.lent && !slices.ContainsFunc(f.parameters, func(to *holderFacts) bool { return to.assigned })
}

// mirrored gives the pointer that a name mirrors, or 0.
func (c *Compiler) mirrored(name *syntax.Name) int32 {
	if c.current.routine == nil {
		return 0
	}
	return c.current.routine.mirrors[name]
}

func (c *Compiler) assignMirror(reg vm.Reg, pointer int32, e syntax.Expr) {
	// The next statement should not have to wait for a computed value to be copied.
	if _, computed := e.(*syntax.Operation); computed {
		c.evaluate(reg, e)
		c.emit(vm.Instr{Op: vm.OpStore, A: reg, K: pointer})
		return
	}
	c.emit(vm.Instr{Op: vm.OpMirror, A: reg, B: c.value(e), K: pointer})
}
