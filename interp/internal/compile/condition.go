package compile

import (
	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// branch emits jumps that are taken if a condition's truth is when, and
// returns them to be aimed.
func (c *Compiler) branch(e syntax.Expr, when bool) []int32 {
	defer func(outer temporaries) { c.temps = outer }(c.temps)
	switch e := e.(type) {
	case syntax.Number:
		if (e != 0) == when {
			return []int32{c.jump()}
		}
		return nil
	case *syntax.Operation:
		switch {
		case e.Op == vm.OpNot:
			return c.branch(e.Left, !when)
		case e.Op == vm.OpNegate:
			return c.branch(e.Left, when)
		case (e.Op == vm.OpEqual || e.Op == vm.OpNotEqual) && e.Right == syntax.Number(0):
			return c.branch(e.Left, when == (e.Op == vm.OpNotEqual))
		case isComparison(e.Op) && e.Left.Type() == vm.String && e.Op != vm.OpEqual && e.Op != vm.OpNotEqual:
			// The order of strings has no jump of its own.
		case isComparison(e.Op):
			return []int32{c.compareAndJump(e, when)}
		case e.Op != vm.OpXor && isBoolean(e):
			// BASIC evaluates both sides, so only a harmless one can be skipped.
			if isHarmless(e.Right) {
				return c.shortCircuit(e.Op, e.Left, e.Right, when)
			}
			if isHarmless(e.Left) && !c.calls(e.Right) {
				return c.shortCircuit(e.Op, e.Right, e.Left, when)
			}
		case e.Op == vm.OpAnd:
			r := c.values(e.Left, e.Right)
			return []int32{c.emit(withConstant(vm.Instr{Op: choose(when, vm.OpJumpAnd, vm.OpJumpNotAnd), A: r[0], B: r[1]}, e.Right))}
		}
	}
	value := c.value(e)
	return []int32{c.emit(vm.Instr{Op: choose(when, vm.OpJumpNotEqual, vm.OpJumpEqual), A: value, B: c.number(0)})}
}

func (c *Compiler) shortCircuit(op vm.Op, first, second syntax.Expr, when bool) []int32 {
	if decisive := op == vm.OpOr; decisive == when {
		return append(c.branch(first, when), c.branch(second, when)...)
	}
	decided := c.branch(first, !when)
	jumps := c.branch(second, when)
	c.land(decided...)
	return jumps
}

func (c *Compiler) compareAndJump(e *syntax.Operation, when bool) int32 {
	r := c.values(e.Left, e.Right)
	in := vm.Instr{A: r[0], B: r[1]}
	if e.Reversed {
		in.A, in.B = in.B, in.A
	}
	same := (e.Op == vm.OpEqual) == when
	switch {
	case e.Op == vm.OpLess:
		in.Op = choose(when, vm.OpJumpLess, vm.OpJumpNotLess)
	case e.Op == vm.OpLessEqual:
		in.Op = choose(when, vm.OpJumpLessEqual, vm.OpJumpNotLessEqual)
	case e.Left.Type() == vm.String:
		in.Op = choose(same, vm.OpJumpSame, vm.OpJumpDifferent)
	default:
		in.Op = choose(same, vm.OpJumpEqual, vm.OpJumpNotEqual)
	}
	return c.emit(in)
}

// isBoolean says whether an expression can only be 0 or 1.
func isBoolean(e syntax.Expr) bool {
	o, ok := e.(*syntax.Operation)
	if !ok {
		return false
	}
	if o.Op == vm.OpAnd || o.Op == vm.OpOr || o.Op == vm.OpXor {
		return isBoolean(o.Left) && isBoolean(o.Right)
	}
	return o.Op == vm.OpNot || isComparison(o.Op)
}

// isHarmless says whether an expression depends only on scalars, has no effect
// and cannot fail.
func isHarmless(e syntax.Expr) bool {
	return !contains(e, func(e syntax.Expr) bool {
		switch e := e.(type) {
		case syntax.Number, syntax.String, syntax.Group, evaluated:
			return false
		case *syntax.Variable:
			return e.Subscripts != nil
		case *syntax.Operation:
			return !cannotFail(e.Op) && !isBoolean(e)
		case *syntax.Builtin:
			return !cannotFail(e.Form.Op)
		}
		return true
	})
}

func cannotFail(op vm.Op) bool {
	switch op {
	case vm.OpAdd, vm.OpSubtract, vm.OpMultiply, vm.OpNegate, vm.OpNumber,
		vm.OpAbs, vm.OpFloor, vm.OpTruncate, vm.OpSign, vm.OpLength, vm.OpAsc:
		return true
	default:
		return false
	}
}
