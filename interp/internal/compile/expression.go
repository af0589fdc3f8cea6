package compile

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// evaluated is an expression that is already in a register.
type evaluated struct {
	reg  vm.Reg
	kind vm.Type
}

func (e evaluated) Type() vm.Type { return e.kind }

// calls says whether evaluating any of the expressions may change a variable.
func (c *Compiler) calls(expressions ...syntax.Expr) bool {
	return len(c.routines) > 0 && slices.ContainsFunc(expressions, func(e syntax.Expr) bool {
		return contains(e, func(e syntax.Expr) bool {
			_, isCall := e.(*syntax.Call)
			return isCall
		})
	})
}

// value evaluates an expression, and says which register holds it.
func (c *Compiler) value(e syntax.Expr) vm.Reg {
	switch e := e.(type) {
	case evaluated:
		return e.reg
	case syntax.Number:
		return c.number(float32(e))
	case syntax.String:
		return c.text(string(e))
	case syntax.Group:
		return c.value(e.Variable)
	case *syntax.Variable:
		if e.Subscripts == nil {
			if v := c.locate(e.Name); v.Pointer == 0 {
				return v.Reg
			}
		}
	case *syntax.Builtin:
		if e.Form.Op == vm.OpNumber {
			return c.number(e.Form.Value)
		}
	}
	return c.inTemp(e)
}

// inTemp evaluates into the next temporary. The operands may use that one too,
// since an instruction reads before it writes.
func (c *Compiler) inTemp(e syntax.Expr) vm.Reg {
	c.evaluate(c.temps.regs[e.Type()], e)
	return c.temp(e.Type())
}

// valueBefore is value for an operand that must stay as it is while later ones
// are evaluated.
func (c *Compiler) valueBefore(e syntax.Expr, later ...syntax.Expr) vm.Reg {
	if _, constant := e.(syntax.Number); !constant && c.calls(later...) {
		return c.inTemp(e)
	}
	return c.value(e)
}

// values evaluates up to three operands, from the left.
func (c *Compiler) values(operands ...syntax.Expr) (regs [3]vm.Reg) {
	for i, e := range operands {
		regs[i] = c.valueBefore(e, operands[i+1:]...)
	}
	return regs
}

// consecutive evaluates numbers into a run of temporaries, and gives the first.
func (c *Compiler) consecutive(expressions []syntax.Expr) vm.Reg {
	first := c.temps.regs[vm.Number]
	for _, e := range expressions {
		c.inTemp(e)
	}
	return first
}

// evaluate emits code that leaves an expression in a register, which only its
// last instruction writes.
func (c *Compiler) evaluate(to vm.Reg, e syntax.Expr) {
	outer := c.temps
	switch e := e.(type) {
	case *syntax.Bad:
		c.fail(e.Column, e.Err)
	case syntax.Group:
		c.evaluate(to, e.Variable)
	case *syntax.Variable:
		c.load(to, e)
	case *syntax.Operation:
		c.operation(to, e)
	case *syntax.Builtin:
		c.function(to, e)
	case *syntax.Call:
		c.call(to, e, c.routines[e.Name])
	default:
		c.move(e.Type(), to, c.value(e))
	}
	if also, ok := c.copies[e]; ok {
		c.move(e.Type(), also, to)
	}
	c.temps = outer
}

func asOperation(e syntax.Expr, op vm.Op) (*syntax.Operation, bool) {
	o, ok := e.(*syntax.Operation)
	return o, ok && o.Op == op
}

func (c *Compiler) operation(to vm.Reg, e *syntax.Operation) {
	op, operands, productLast := fuse(e)
	if n, ok := wholeConstant(e.Right); ok && op == vm.OpDivide && n > 1 && isPowerOfTwo(n) {
		// The product is the same to the last bit, and quicker.
		op, operands[1] = vm.OpScale, 1/syntax.Number(n)
	}
	r := c.values(operands...)
	switch {
	case op == vm.OpPower && e.Right == syntax.Number(2):
		op, r[1] = vm.OpMultiply, r[0]
	case productLast:
		r = [3]vm.Reg{r[1], r[2], r[0]}
	case e.Reversed:
		r[0], r[1] = r[1], r[0]
	}
	if isComparison(op) && e.Left.Type() == vm.String {
		op, r[2] = vm.OpCompare, orders(op)
	}
	c.emit(withConstant(vm.Instr{Op: op, A: to, B: r[0], C: r[1], D: r[2]}, e.Right))
}

// wholeConstant gives a constant that is a positive integer.
func wholeConstant(e syntax.Expr) (n int32, ok bool) {
	constant, ok := e.(syntax.Number)
	return int32(constant), ok && constant >= 1 && constant <= 1<<30 && syntax.Number(int32(constant)) == constant
}

func isPowerOfTwo(n int32) bool { return n&(n-1) == 0 }

// withConstant puts a mask or a shift into the instruction that uses it, which
// then has one guess to check, not two.
func withConstant(in vm.Instr, right syntax.Expr) vm.Instr {
	switch n, ok := wholeConstant(right); {
	case !ok:
	case in.Op == vm.OpAnd:
		in.Op, in.K = vm.OpAndConstant, n
	case in.Op == vm.OpXor:
		in.Op, in.K = vm.OpXorConstant, n
	case in.Op == vm.OpQuotient && isPowerOfTwo(n):
		in.Op, in.D = vm.OpShift, vm.Reg(bits.TrailingZeros32(uint32(n)))
	case in.Op == vm.OpJumpNotAnd && n <= math.MaxUint16:
		in.Op, in.D = vm.OpJumpNoBits, vm.Reg(n)
	}
	return in
}

// fuse finds the one instruction that does most of an operation, and its
// operands in the order of the text.
func fuse(e *syntax.Operation) (op vm.Op, operands []syntax.Expr, productLast bool) {
	if e.Right == nil {
		return e.Op, []syntax.Expr{e.Left}, false
	}
	if e.Op == vm.OpAdd || e.Op == vm.OpSubtract {
		adds := e.Op == vm.OpAdd
		if left, ok := asOperation(e.Left, vm.OpMultiply); ok {
			return choose(adds, vm.OpMultiplyAdd, vm.OpMultiplySub), []syntax.Expr{left.Left, left.Right, e.Right}, false
		}
		if right, ok := asOperation(e.Right, vm.OpMultiply); ok {
			return choose(adds, vm.OpMultiplyAdd, vm.OpSubMultiply), []syntax.Expr{e.Left, right.Left, right.Right}, true
		}
		if left, ok := asOperation(e.Left, vm.OpAdd); ok && adds {
			return vm.OpAddAdd, []syntax.Expr{left.Left, left.Right, e.Right}, false
		}
	}
	return e.Op, []syntax.Expr{e.Left, e.Right}, false
}

func choose(first bool, a, b vm.Op) vm.Op {
	if first {
		return a
	}
	return b
}

func isComparison(op vm.Op) bool { return op >= vm.OpEqual && op <= vm.OpLessEqual }

// orders are those for which a comparison is true.
func orders(comparison vm.Op) vm.Order {
	switch comparison {
	case vm.OpEqual:
		return vm.Same
	case vm.OpNotEqual:
		return vm.Before | vm.After
	case vm.OpLess:
		return vm.Before
	default:
		return vm.Before | vm.Same
	}
}

func (c *Compiler) load(to vm.Reg, v *syntax.Variable) {
	t := v.Type()
	if v.Subscripts == nil {
		if at := c.locate(v.Name); at.Pointer == 0 {
			c.move(t, to, at.Reg)
		} else {
			c.emit(vm.Instr{Op: byType(t, vm.OpLoad, vm.OpLoadString), A: to, K: at.Pointer})
		}
		return
	}
	if get, _, ok := c.element(v); ok {
		get.A = to
		c.emit(get)
		return
	}
	c.emit(vm.Instr{Op: byType(t, vm.OpLoad, vm.OpLoadString), A: to, K: int32(c.pointerTo(v))})
}

// element evaluates the subscripts of an element that has instructions of its
// own, and gives the one that gets it and the operation that sets it.
func (c *Compiler) element(v *syntax.Variable, later ...syntax.Expr) (get vm.Instr, set vm.Op, ok bool) {
	operands := v.Subscripts
	switch {
	case len(operands) > 3 || len(operands) > 2 && v.Type() == vm.String:
		return get, set, false
	case v.Type() == vm.String && len(operands) == 2:
		get.Op, set = vm.OpGetString2, vm.OpSetString2
	case v.Type() == vm.String:
		get.Op, set = vm.OpGetString, vm.OpSetString
	case len(operands) == 3:
		get.Op, set = vm.OpGet3, vm.OpSet3
	case len(operands) == 2:
		get.Op, set = vm.OpGet2, vm.OpSet2
	default:
		get.Op, set = vm.OpGet, vm.OpSet
		if left, right, isSum := asSum(operands[0]); isSum {
			get.Op, set, operands = vm.OpGetSum, vm.OpSetSum, []syntax.Expr{left, right}
		}
	}
	c.noteArray(v, false)
	get.K = c.array(v.Name)
	var r [3]vm.Reg
	for i, operand := range operands {
		if c.calls(later...) {
			r[i] = c.valueBefore(operand, later...)
		} else {
			r[i] = c.valueBefore(operand, operands[i+1:]...)
		}
	}
	get.B, get.C, get.D = r[0], r[1], r[2]
	return get, set, true
}

func asSum(e syntax.Expr) (left, right syntax.Expr, ok bool) {
	if sum, ok := asOperation(e, vm.OpAdd); ok {
		return sum.Left, sum.Right, true
	}
	if difference, ok := asOperation(e, vm.OpSubtract); ok {
		if constant, ok := difference.Right.(syntax.Number); ok {
			return difference.Left, -constant, true
		}
	}
	return nil, nil, false
}

// pointerTo puts a variable's address in a temporary pointer.
func (c *Compiler) pointerTo(v *syntax.Variable) vm.Reg {
	in := vm.Instr{Op: vm.OpAddress, C: vm.Reg(v.Type())}
	if v.Subscripts != nil {
		outer := c.temps
		c.noteArray(v, false)
		in = vm.Instr{Op: vm.OpElement, K: c.array(v.Name), C: vm.Reg(len(v.Subscripts))}
		if in.C == 1 {
			in.B = c.value(v.Subscripts[0])
		} else {
			in.B = c.consecutive(v.Subscripts)
		}
		c.temps = outer
	} else if at := c.locate(v.Name); at.Pointer != 0 {
		in.Op, in.K = vm.OpAlias, at.Pointer
	} else {
		in.B = at.Reg
	}
	in.A = c.tempPointer(v.Type())
	c.emit(in)
	return in.A
}

func (c *Compiler) assign(to *syntax.Variable, e syntax.Expr) {
	if to.Subscripts == nil {
		switch at, mirrored := c.locate(to.Name), c.mirrored(to.Name); {
		case mirrored != 0:
			c.assignMirror(at.Reg, mirrored, e)
		case at.Pointer == 0:
			c.evaluate(at.Reg, e)
		default:
			c.store(to, at.Pointer, e)
		}
		return
	}
	in, set, ok := c.element(to, e)
	if !ok {
		c.store(to, int32(c.pointerTo(to)), e)
		return
	}
	in.Op, in.A = set, c.value(e)
	c.emit(in)
}

// store assigns to a variable through its pointer.
func (c *Compiler) store(to *syntax.Variable, pointer int32, e syntax.Expr) {
	value := c.value(e)
	if to.Subscripts != nil && to.Type() == vm.String {
		c.emit(vm.Instr{Op: vm.OpFit, A: value, K: c.array(to.Name)})
	}
	c.emit(vm.Instr{Op: byType(to.Type(), vm.OpStore, vm.OpStoreString), A: value, K: pointer})
}
