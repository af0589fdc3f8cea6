package compile

import (
	"errors"
	"slices"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

func (c *Compiler) forStatement(node *syntax.For) {
	in := vm.Instr{Op: vm.OpFor, K: vm.NoAddress}
	if reg, ok := c.register(node.Counter); ok {
		in.A = reg
		c.evaluate(reg, node.Start)
	} else {
		in.Op, in.A = vm.OpForPointer, c.pointerTo(node.Counter)
		c.store(node.Counter, int32(in.A), node.Start)
	}
	step := node.Step
	if step == nil {
		step = syntax.Number(1)
	}
	r := c.values(node.Limit, step)
	in.B, in.C = r[0], r[1]
	if c.current.partner == none && c.current.end == none {
		c.fail(c.current.Column, vm.ErrForWithoutNext)
	}
	c.current.inner = c.emit(in)
}

// register gives a variable's register, if it has a fixed one.
func (c *Compiler) register(v *syntax.Variable) (vm.Reg, bool) {
	if v.Subscripts != nil {
		return 0, false
	}
	at := c.locate(v.Name)
	return at.Reg, at.Pointer == 0
}

func (c *Compiler) counterOf(forStatement int32) *syntax.Variable {
	node, _ := c.unit.statements[forStatement].Node.(*syntax.For)
	return node.Counter
}

func (c *Compiler) next(node *syntax.Next) {
	closes := slices.DeleteFunc(slices.Clone(c.current.closes), func(at int32) bool {
		return c.unit.statements[at].idleInLibrary()
	})
	if len(node.Counters) == 0 {
		in := vm.Instr{Op: vm.OpNextOther, B: vm.NextBare, K: vm.NoAddress}
		if len(closes) == 1 {
			if opener := c.Program.Code[c.unit.statements[closes[0]].inner]; opener.Op == vm.OpFor {
				in.Op, in.A = vm.OpNext, opener.A
			}
		} else if len(closes) == 0 && (!c.current.Inline && !c.options.Lenient || len(c.unit.counters) == 0) {
			c.report(c.current.Column, errors.New("cannot find a matching FOR for this NEXT"))
		}
		c.emit(in)
	}
	// The innermost loop is served first, in whatever order they are listed.
	openedAt := func(counter *syntax.Variable) int32 {
		latest := int32(none)
		for _, at := range closes {
			if c.counterOf(at).Name == counter.Name {
				latest = max(latest, at)
			}
		}
		return latest
	}
	counters := node.Counters
	if len(counters) > 1 && !slices.ContainsFunc(counters, func(v *syntax.Variable) bool { return openedAt(v) == none }) {
		counters = slices.Clone(counters)
		slices.SortStableFunc(counters, func(a, b *syntax.Variable) int { return int(openedAt(b) - openedAt(a)) })
	}
	for i, counter := range counters {
		c.nextCounter(counter, i < len(counters)-1)
		closes = slices.DeleteFunc(closes, func(at int32) bool {
			served := c.counterOf(at).Name == counter.Name
			if served {
				c.land(c.unit.statements[at].inner)
			}
			return served
		})
	}
	for _, at := range closes {
		c.land(c.unit.statements[at].inner)
	}
}

func (c *Compiler) nextCounter(counter *syntax.Variable, moreFollow bool) {
	if !c.unit.counters[counter.Name] {
		c.report(c.current.Column, errors.New("cannot find a matching FOR for this NEXT"))
	}
	in := vm.Instr{Op: vm.OpNext, B: vm.NextNamed}
	if moreFollow {
		in.B = vm.NextListed
	}
	if reg, ok := c.register(counter); ok {
		in.A = reg
	} else {
		in.Op, in.K = vm.OpNextOther, int32(c.pointerTo(counter))
	}
	c.emit(in)
}

// markDo emits an instruction about the loop that a statement opens. The
// loop's identity is its place in the text, which outlasts a recompilation.
func (c *Compiler) markDo(op vm.Op, opener *statement) int32 {
	identity := uint32(opener.lineIndex)<<8 | uint32(opener.ordinal)
	if c.unit != c.main {
		identity = ^identity
	}
	return c.emit(vm.Instr{Op: op}.WithBC(identity))
}

func (c *Compiler) do(node *syntax.Do) {
	closer := c.current.partner
	if closer == none && node.WhileWend {
		c.fail(c.current.Column, errors.New("WHILE without matching WEND"))
		return
	} else if closer == none {
		c.fail(c.current.Column, errors.New("DO without matching LOOP"))
		return
	}
	if node.Condition != nil {
		c.aim(closer+1, c.branch(node.Condition, node.Until)...)
	}
	if c.unit.tracksDos {
		c.aim(closer+1, c.markDo(vm.OpDo, c.current))
	}
}

// loop repeats the DO's test here, which saves a jump on each pass.
func (c *Compiler) loop(node *syntax.Loop) {
	at := c.current.partner
	if at == none {
		c.fail(c.current.Column, vm.ErrLoopWithoutDo)
		return
	}
	opener := &c.unit.statements[at]
	if !c.options.Lenient && slices.ContainsFunc(c.unit.statements[at+1:c.index+1], func(s statement) bool { return s.jumpedTo }) {
		c.markDo(vm.OpInDo, opener)
	}
	head, _ := opener.Node.(*syntax.Do)
	test := syntax.LoopTest(*head)
	var done []int32
	switch {
	case node.Condition != nil && head.Condition != nil:
		done = c.branch(node.Condition, node.Until)
	case node.Condition != nil:
		test = syntax.LoopTest(*node)
	case head.Condition == nil:
		test.Condition = syntax.Number(1)
	}
	// A fault in the DO's test has been reported there.
	c.tentative = head.Condition != nil
	c.jumpIf(test.Condition, !test.Until, at+1)
	c.tentative = false
	if c.land(done...); c.unit.tracksDos {
		c.markDo(vm.OpEndDo, opener)
	}
}
