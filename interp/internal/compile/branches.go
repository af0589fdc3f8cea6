package compile

import (
	"errors"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

var (
	errNoEndIf     = errors.New("multiline IF without matching ENDIF")
	errNoIf        = errors.New("ELSE without matching IF: a block's IF has nothing after its THEN")
	errNoSelect    = errors.New("CASE without matching SELECT CASE")
	errNoEndSelect = errors.New("SELECT CASE without matching END SELECT")
)

// nextLine is the first statement of the line after the current one.
func (c *Compiler) nextLine() int32 {
	i := c.index
	for !c.unit.statements[i].endsLine {
		i++
	}
	return int32(i + 1)
}

func (c *Compiler) ifStatement(node *syntax.If) {
	switch {
	case node.Block:
		c.blockTest(node.Condition)
	case c.absorbGoto(node.Condition):
	case c.current.partner != none:
		c.aim(c.current.partner+1, c.branch(node.Condition, false)...)
	default:
		c.aim(c.nextLine(), c.branch(node.Condition, false)...)
	}
}

// absorbGoto makes IF … THEN GOTO one jump, if that is all there is on the line.
func (c *Compiler) absorbGoto(condition syntax.Expr) bool {
	if c.current.endsLine {
		return false
	}
	next := &c.unit.statements[c.index+1]
	jump, ok := next.Node.(*syntax.Jump)
	if !ok || !next.endsLine || jump.Selector != nil || jump.Targets[0].Called || jump.Targets[0].Computed != nil {
		return false
	}
	to, err := c.resolve(jump.Targets[0])
	if err != nil {
		return false
	}
	next.absorbed = true
	if c.unit == c.main {
		c.jumpIf(condition, true, int32(to))
	} else {
		c.aimAtProgram(to, c.branch(condition, true)...)
	}
	return true
}

// jumpIf jumps to a statement of the unit if a condition's truth is when. If
// that makes a loop which only an interrupt could end, the loop sleeps.
func (c *Compiler) jumpIf(condition syntax.Expr, when bool, to int32) {
	if !c.nothingSince(to) || !isHarmless(condition) {
		c.aim(to, c.branch(condition, when)...)
		return
	}
	done := c.branch(condition, !when)
	c.aim(to, c.emit(vm.Instr{Op: vm.OpIdle}))
	c.land(done...)
}

// nothingSince says whether the code from a statement to here does no work.
func (c *Compiler) nothingSince(statement int32) bool {
	if int(statement) > c.index {
		return false
	}
	for _, in := range c.Program.Code[c.unit.statements[statement].address:] {
		if in.Op != vm.OpStep && in.Op != vm.OpInDo {
			return false
		}
	}
	return true
}

// inlineElse ends what follows THEN. If that was one statement, ELSE has one
// too, and the rest of the line runs either way. The firmware allows no more
// before an ELSE, so a longer THEN follows Microsoft's rule, as its listings do.
func (c *Compiler) inlineElse() {
	statements := c.unit.statements
	separate := func(i int) bool { return !statements[i].Inline && statements[i].Node != syntax.InlineElse }
	end := c.nextLine()
	if c.Parser.MicrosoftLogic() {
		c.skipTo(end)
		return
	}
	for i := max(c.current.partner, 0) + 1; int(i) < c.index; i++ {
		if separate(int(i)) {
			c.skipTo(end)
			return
		}
	}
	after := c.index + 1
	for after < int(end) && !separate(after) {
		after++
	}
	c.skipTo(int32(after))
}

// blockTest emits the test of a block's IF or ELSEIF.
func (c *Compiler) blockTest(condition syntax.Expr) {
	clause := c.current.partner
	if clause == none {
		// The firmware looks for the ENDIF only when it must skip to it.
		passed := c.branch(condition, true)
		c.fail(c.current.Column, errNoEndIf)
		c.land(passed...)
		return
	}
	_, elseIf := c.unit.statements[clause].Node.(*syntax.ElseIf)
	for _, jump := range c.branch(condition, false) {
		if elseIf {
			c.fixups = append(c.fixups, fixup{instr: jump, statement: clause, inner: true})
		} else {
			c.aim(clause+1, jump)
		}
	}
}

// leaveBlock is what reaching a clause from the one before it does.
func (c *Compiler) leaveBlock(unopened, unclosed error) {
	switch s := c.current; {
	case s.end != none:
		c.skipTo(s.end + 1)
	case s.stray:
		c.fail(s.Column, unopened)
	default:
		c.fail(s.Column, unclosed)
	}
}

// skipTo passes over the clauses that were not chosen.
func (c *Compiler) skipTo(statement int32) {
	if c.returnsAt(statement) {
		c.emit(vm.Instr{Op: vm.OpReturn})
	} else {
		c.aim(statement, c.jump())
	}
}

// returnsAt says whether there is nothing to do from a statement on but to
// leave the routine.
func (c *Compiler) returnsAt(statement int32) bool {
	if c.current.routine == nil || c.instruments != (Instruments{}) {
		return false
	}
	// The search is bounded, so that compiling stays linear.
	const reach = 8
	rest := c.unit.statements[statement:]
	for _, s := range rest[:min(reach, len(rest))] {
		if s.halts || s.Node != nil && s.Node != syntax.EndIf && s.Node != syntax.EndSelect {
			return s.Node == syntax.EndSub || s.Node == syntax.EndFunction
		}
	}
	return false
}

// selectCase emits every CASE's tests, so that the value need not outlive the
// statement.
func (c *Compiler) selectCase(node *syntax.Select) {
	if c.current.end == none {
		c.fail(c.current.Column, errNoEndSelect)
		return
	}
	value := evaluated{reg: c.inTemp(node.Value), kind: node.Value.Type()}
	for at := c.current.partner; at != c.current.end; at = c.unit.statements[at].partner {
		clause, _ := c.unit.statements[at].Node.(*syntax.Case)
		if len(clause.Tests) == 0 {
			c.aim(at+1, c.jump())
		}
		for _, test := range clause.Tests {
			c.aim(at+1, c.caseTest(value, test)...)
		}
	}
	c.aim(c.current.end+1, c.jump())
}

func (c *Compiler) caseTest(value evaluated, test syntax.CaseTest) []int32 {
	if test.Value.Type() != value.kind {
		c.fail(c.current.Column, errors.New("incompatible types: the CASEs must all be strings, or all numbers, like the value selected"))
		return nil
	}
	if test.Op != vm.OpNone {
		return c.branch(&syntax.Operation{Op: test.Op, Reversed: test.Reversed, Left: value, Right: test.Value}, true)
	}
	return c.branch(&syntax.Operation{
		Op:    vm.OpAnd,
		Left:  &syntax.Operation{Op: vm.OpLessEqual, Left: test.Value, Right: value},
		Right: &syntax.Operation{Op: vm.OpLessEqual, Left: value, Right: test.Upper},
	}, true)
}

func (c *Compiler) jumpStatement(node *syntax.Jump) {
	if node.Selector == nil {
		c.jumpTo(node.Targets[0], 0, true)
		return
	}
	// OpOn chooses among single instructions, so a computed target comes first.
	selector := c.inTemp(node.Selector)
	targets := make([]syntax.Target, len(node.Targets))
	for i, target := range node.Targets {
		if targets[i] = *target; target.Computed != nil {
			targets[i].Computed = evaluated{reg: c.inTemp(target.Computed)}
		}
	}
	c.emit(vm.Instr{Op: vm.OpOn, A: selector, B: vm.Reg(len(targets))})
	for i := range targets {
		c.jumpTo(&targets[i], vm.Reg(len(targets)-1-i), false)
	}
}

// jumpTo emits a GOTO, or a GOSUB that returns past some instructions.
func (c *Compiler) jumpTo(target *syntax.Target, skip vm.Reg, alone bool) {
	if target.Computed != nil {
		c.emit(vm.Instr{Op: choose(target.Called, vm.OpGosubLine, vm.OpGoto), A: c.value(target.Computed), B: skip})
		return
	}
	to, err := c.resolve(target)
	switch {
	case err != nil:
		c.fail(target.Column, err)
	case target.Called:
		c.aimAtProgram(to, c.emit(vm.Instr{Op: vm.OpGosub, B: skip}))
	case alone && c.unit == c.main:
		c.jumpIf(syntax.Number(1), true, int32(to))
	default:
		c.aimAtProgram(to, c.jump())
	}
}
