package compile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// routine emits the head of a SUB or FUNCTION, which ordinary flow jumps over.
func (c *Compiler) routine(node *syntax.Routine) {
	if node.Body != nil {
		c.define(node)
		return
	}
	s, r := c.current, c.current.routine
	switch {
	case r == nil:
		c.fail(s.Column, errors.New("a SUB or FUNCTION can be defined only in a program"))
		return
	case s.partner == none && node.Function:
		c.fail(s.Column, fmt.Errorf("FUNCTION %s without matching END FUNCTION", node.Name.Text))
	case s.partner == none:
		c.fail(s.Column, fmt.Errorf("SUB %s without matching END SUB", node.Name.Text))
	default:
		c.aim(s.partner+1, c.jump())
	}
	if r.canHandleInterrupts() {
		r.handler = c.here()
		c.call(vm.Discard, &syntax.Call{Name: node.Name}, r)
		c.emit(vm.Instr{Op: vm.OpInterruptReturn})
	}
	r.code.Entry = c.here()
	c.locals = newLocals()
	if node.Function {
		c.own(r, node.Name, vm.Variable{Reg: vm.FirstLocal})
	}
	for i, name := range node.Parameters {
		at := r.parameters[i]
		if r.mirrors[name] != 0 {
			c.emit(vm.Instr{Op: vm.OpLoad, A: at.Reg, K: at.Pointer})
			at.Pointer = 0
		}
		c.own(r, name, at)
	}
}

// own makes a name mean one of the routine's own variables from here on.
func (c *Compiler) own(r *routine, name *syntax.Name, at vm.Variable) {
	c.locals.scalars[name] = at
	if r.dynamic[name] {
		pointer := c.pointerTo(&syntax.Variable{Name: name})
		delete(c.locals.scalars, name)
		c.emit(vm.Instr{Op: vm.OpLocalAlias, A: pointer, C: vm.Reg(name.Type), K: c.locate(name).Pointer})
	}
}

// local emits LOCAL for a scalar. The call has already zeroed a fixed one.
func (c *Compiler) local(name *syntax.Name) {
	if _, taken := c.locals.scalars[name]; taken {
		c.fail(c.current.Column, vm.ErrAlreadyLocal)
		return
	}
	if r := c.current.routine; r != nil && !r.dynamic[name] {
		c.locals.scalars[name] = vm.Variable{Reg: r.fixed[name]}
		return
	}
	c.emit(vm.Instr{Op: vm.OpLocal, C: vm.Reg(name.Type), K: c.locate(name).Pointer})
}

// localArray emits LOCAL for an array. If it can be the routine's own, the name
// means that one from here on.
func (c *Compiler) localArray(name *syntax.Name) {
	in := vm.Instr{Op: vm.OpLocalArray}
	if r := c.current.routine; r != nil && r.ownArrays[name] {
		key := routineArray{routine: r.Name, name: name}
		if _, made := c.routineArrays[key]; !made {
			c.routineArrays[key] = c.Memory.NewArray(name.Text, name.Type)
		}
		c.locals.arrays[name], in.D = c.routineArrays[key], 1
	}
	in.K = c.array(name)
	c.emit(in)
}

// define emits a DEF FN. The first for a name holds until another is reached.
func (c *Compiler) define(node *syntax.Routine) {
	r := c.routines[node.Name]
	sameType := func(a, b *syntax.Name) bool { return a.Type == b.Type }
	if r.Body == nil || !slices.EqualFunc(r.Parameters, node.Parameters, sameType) {
		c.fail(c.current.Column, fmt.Errorf("%s is already defined, with other parameters", node.Name.Text))
		return
	}
	c.emit(vm.Instr{Op: vm.OpDefine, K: r.number})
	over := c.jump()
	if r.code.Entry == vm.NoAddress {
		r.code.Entry = c.here()
	}
	outer := c.locals
	c.locals = newLocals()
	for i, name := range node.Parameters {
		c.locals.scalars[name] = vm.Variable{Reg: r.parameters[i].Reg}
	}
	c.evaluate(vm.FirstLocal, node.Body)
	c.emit(vm.Instr{Op: vm.OpReturn})
	c.locals = outer
	c.land(over)
}
