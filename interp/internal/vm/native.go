package vm

import (
	"fmt"

	"github.com/hostmite/hostmite/interp/internal/number"
)

// Native is a word that is written in Go.
type Native func(c *Call) error

// NativeCall is one use of a native in a program.
type NativeCall struct {
	Run      Native
	Operands []Operand
	// Pure says that Run has no effect but its result.
	Pure bool
}

// OperandKind says how an argument reaches a native.
type OperandKind uint8

// The kinds of operand.
const (
	Absent         OperandKind = iota
	Integer                    // in Reg; rounded and checked before the call
	Real                       // in Reg
	Text                       // in Reg
	NumberVariable             // behind pointer Reg
	StringVariable             // behind pointer Reg
	Elements                   // of Array, from the subscript in Reg
)

// Operand locates one argument.
type Operand struct {
	Kind   OperandKind
	Reg    Reg
	Array  int32
	Bounds *Bounds
}

// Bounds is the range of an Integer, with its name for the error.
type Bounds struct {
	Name        string
	Least, Most int
}

// Call gives a native its arguments, counted from 0 as they stand in its form,
// and takes its result.
type Call struct {
	machine  *Machine
	operands []Operand
	// integers has each Integer, and the offset of each Elements.
	integers []int
	result   Reg
}

func (m *Machine) callNative(in *Instr) (err error) {
	native, c := &m.program.Natives[in.K], &m.call
	c.operands, c.result = native.Operands, in.A
	if len(c.integers) < len(c.operands) {
		c.integers = make([]int, len(c.operands))
	}
	for i, operand := range c.operands {
		switch {
		case operand.Kind == Elements:
			c.integers[i], err = m.offset(&m.arrays[operand.Array], m.Numbers.regs[operand.Reg])
		case operand.Kind != Integer:
		case operand.Bounds == nil:
			c.integers[i], err = number.Round(m.Numbers.regs[operand.Reg])
		default:
			c.integers[i], err = Bounded(operand.Bounds.Name, m.Numbers.regs[operand.Reg], operand.Bounds.Least, operand.Bounds.Most)
		}
		if err != nil {
			return err
		}
	}
	if !native.Pure {
		m.idle.effects++
	}
	return native.Run(c)
}

// Count is the number of arguments, with those that were left out.
func (c *Call) Count() int { return len(c.operands) }

// Kind says what sort of argument was given.
func (c *Call) Kind(i int) OperandKind {
	if i >= len(c.operands) {
		return Absent
	}
	return c.operands[i].Kind
}

// Has says whether an optional argument was given.
func (c *Call) Has(i int) bool { return c.Kind(i) != Absent }

// IsString says whether an argument is a string or a string variable.
func (c *Call) IsString(i int) bool { return c.Kind(i) == Text || c.Kind(i) == StringVariable }

// Int returns an Integer.
func (c *Call) Int(i int) int { return c.integers[i] }

// IntOr returns an optional Integer.
func (c *Call) IntOr(i, otherwise int) int {
	if !c.Has(i) {
		return otherwise
	}
	return c.integers[i]
}

// Number returns the value of any numeric argument.
func (c *Call) Number(i int) float32 {
	if kind := c.Kind(i); kind == NumberVariable || kind == Elements {
		return *c.NumberVariable(i)
	}
	return c.machine.Numbers.regs[c.operands[i].Reg]
}

// NumberOr returns the value of an optional numeric argument.
func (c *Call) NumberOr(i int, otherwise float32) float32 {
	if !c.Has(i) {
		return otherwise
	}
	return c.Number(i)
}

// String returns the value of any string argument, or "" if it was left out.
func (c *Call) String(i int) string {
	switch c.Kind(i) {
	case Absent:
		return ""
	case StringVariable:
		return *c.StringVariable(i)
	default:
		return c.machine.Strings.regs[c.operands[i].Reg]
	}
}

// NumberVariable returns a NumberVariable, or the first of Elements.
func (c *Call) NumberVariable(i int) *float32 {
	if c.Kind(i) == Elements {
		return &c.Elements(i)[0]
	}
	return c.machine.Numbers.pointers[c.operands[i].Reg]
}

// StringVariable returns a StringVariable.
func (c *Call) StringVariable(i int) *string { return c.machine.Strings.pointers[c.operands[i].Reg] }

// Elements returns an array from the given element to its end.
func (c *Call) Elements(i int) []float32 {
	return c.machine.arrays[c.operands[i].Array].numbers[c.integers[i]:]
}

// Handler finds the interrupt routine that an argument names. A line number of
// 0 gives NoAddress.
func (c *Call) Handler(i int) (int32, error) {
	if c.IsString(i) {
		return c.machine.FindLabel(c.String(i))
	}
	return c.machine.FindLine(c.Int(i))
}

// FindLine gives the address of a line, or NoAddress for line 0.
func (m *Machine) FindLine(line int) (int32, error) {
	if line == 0 {
		return NoAddress, nil
	}
	if address, ok := m.program.Line(line); ok {
		return address, nil
	}
	return NoAddress, NoSuchLine(line)
}

// FindLabel gives the address of a label, or of a SUB as an interrupt routine.
func (m *Machine) FindLabel(name string) (int32, error) {
	if address, ok := m.program.Label(name); ok {
		return address, nil
	}
	return NoAddress, NoSuchLabel(name)
}

// NoSuchLabel is the error for a label that the program does not have.
func NoSuchLabel(name string) error { return fmt.Errorf("cannot find label %q", name) }

// Return gives a numeric function's result. Its error is always nil.
func (c *Call) Return(x float32) error {
	c.machine.registers.set(c.result, x)
	return nil
}

// ReturnInt is Return for a whole number.
func (c *Call) ReturnInt(n int) error { return c.Return(float32(n)) }

// ReturnString gives a string function's result.
func (c *Call) ReturnString(s string) error {
	if len(s) > MaxString {
		return ErrStringTooLong
	}
	c.machine.Strings.regs[c.result] = s
	return nil
}
