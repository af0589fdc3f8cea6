package compile

import (
	"errors"
	"fmt"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// statement emits the current statement.
func (c *Compiler) statement() {
	if c.current.halts {
		c.emit(vm.Instr{Op: vm.OpHalt, K: int32(c.finalHalt())})
	}
	if c.current.absorbed {
		return
	}
	switch node := c.current.Node.(type) {
	case *syntax.Bad:
		c.fail(node.Column, node.Err)
	case *syntax.Assign:
		c.assign(node.To, node.Value)
	case *syntax.Builtin:
		c.command(node)
	case *syntax.Call:
		c.call(vm.Discard, node, c.routines[node.Name])
	case *syntax.Print:
		c.print(node)
	case *syntax.If:
		c.ifStatement(node)
	case *syntax.ElseIf:
		c.leaveBlock(errNoIf, errNoEndIf)
		c.current.inner = c.here()
		c.blockTest(node.Condition)
	case *syntax.Select:
		c.selectCase(node)
	case *syntax.Case:
		c.leaveBlock(errNoSelect, errNoEndSelect)
	case *syntax.Jump:
		c.jumpStatement(node)
	case *syntax.For:
		c.forStatement(node)
	case *syntax.Next:
		c.next(node)
	case *syntax.Do:
		c.do(node)
	case *syntax.Loop:
		c.loop(node)
	case *syntax.Dim:
		c.dim(node)
	case *syntax.Erase:
		for _, name := range node.Names {
			c.emit(vm.Instr{Op: vm.OpErase, K: c.array(name)})
		}
	case *syntax.Read:
		c.read(node)
	case *syntax.Restore:
		c.restore(node)
	case *syntax.Routine:
		c.routine(node)
	case syntax.Marker:
		c.marker(node)
	}
}

func (c *Compiler) finalHalt() vm.Halt {
	if c.unit == c.main {
		return vm.HaltLast
	}
	return vm.HaltPrompt
}

func (c *Compiler) marker(marker syntax.Marker) {
	switch marker {
	case syntax.InlineElse:
		c.inlineElse()
	case syntax.BlockElse:
		c.leaveBlock(errNoIf, errNoEndIf)
	case syntax.EndIf, syntax.EndSelect:
	case syntax.EndSub, syntax.EndFunction, syntax.ExitRoutine:
		if c.current.routine == nil && !c.mayBeCalled() {
			c.fail(c.current.Column, errors.New("there is no SUB or FUNCTION here to leave"))
		}
		c.emit(vm.Instr{Op: vm.OpReturn})
	case syntax.Return:
		c.emit(vm.Instr{Op: vm.OpReturn})
	case syntax.InterruptReturn:
		c.emit(vm.Instr{Op: vm.OpInterruptReturn})
	case syntax.ExitFor:
		c.emit(vm.Instr{Op: vm.OpExitFor})
	case syntax.ExitDo:
		c.emit(vm.Instr{Op: vm.OpExitDo})
	case syntax.End:
		c.emit(vm.Instr{Op: vm.OpHalt, K: int32(vm.HaltEnd)})
	case syntax.Stop:
		c.emit(vm.Instr{Op: vm.OpHalt, K: int32(vm.HaltStop)})
	}
}

// mayBeCalled says whether a jump leads to the current statement, since END SUB
// and RETURN are one operation.
func (c *Compiler) mayBeCalled() bool {
	for i := c.index; i >= 0 && c.unit.statements[i].routine == nil; i-- {
		if c.unit.statements[i].jumpedTo {
			return true
		}
	}
	return false
}

func (c *Compiler) print(node *syntax.Print) {
	file := c.number(0)
	if node.File != nil {
		file = c.inTemp(node.File)
		c.emit(vm.Instr{Op: vm.OpPrintTo, B: file})
	}
	outer := c.temps
	for _, item := range node.Items {
		if item.Value == nil {
			at := c.values(item.At...)
			c.emit(vm.Instr{Op: vm.OpPrintAt, A: at[0], B: at[1], C: at[2]})
		} else {
			c.emit(vm.Instr{Op: byType(item.Value.Type(), vm.OpPrintNumber, vm.OpPrintString), A: c.value(item.Value), B: file})
		}
		c.temps = outer
	}
	end := vm.Instr{Op: vm.OpPrintEnd, B: file}
	if node.NewLine {
		end.A = 1
	}
	c.emit(end)
}

func (c *Compiler) dim(node *syntax.Dim) {
	for _, item := range node.Items {
		c.temps = temporaries{}
		if item.Subscripts == nil {
			if node.Local {
				c.local(item.Name)
			}
			continue
		}
		c.noteArray(item.Variable, true)
		in := vm.Instr{Op: vm.OpDim, C: vm.Reg(len(item.Subscripts))}
		in.B = c.consecutive(item.Subscripts)
		if item.Length != nil {
			in.D = c.value(item.Length)
		} else {
			in.D = c.number(vm.MaxString)
		}
		if node.Local {
			c.localArray(item.Name)
		}
		in.K = c.array(item.Name)
		c.emit(in)
	}
}

// arrayUse gathers, for Report, how a program treats an array.
type arrayUse struct {
	dimensions [vm.MaxDimensions + 1]bool
	// first is the first use with each number of subscripts.
	first [vm.MaxDimensions + 1]*statement
}

func (c *Compiler) noteArray(v *syntax.Variable, dimensioned bool) {
	if c.options.Report == nil || c.tentative {
		return
	}
	if c.arrayUses == nil {
		c.arrayUses = map[*syntax.Name]*arrayUse{}
	}
	if c.arrayUses[v.Name] == nil {
		c.arrayUses[v.Name] = &arrayUse{}
	}
	use, n := c.arrayUses[v.Name], len(v.Subscripts)
	if dimensioned {
		use.dimensions[n] = true
	} else if use.first[n] == nil {
		use.first[n] = c.current
	}
}

func (c *Compiler) reportArrays() {
	for name, use := range c.arrayUses {
		dimensioned := use.dimensions != [vm.MaxDimensions + 1]bool{}
		for n, s := range use.first {
			switch {
			case s == nil || use.dimensions[n]:
			case dimensioned:
				c.options.Report(s.line, int(s.Column), fmt.Errorf("wrong number of dimensions: no DIM gives array %s %d", name.Text, n))
			case !c.options.Lenient:
				c.options.Report(s.line, int(s.Column), fmt.Errorf("array %s must be dimensioned first, with DIM", name.Text))
			}
		}
	}
}
