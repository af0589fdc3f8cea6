package vm

import "slices"

// The layout of a bank's registers, and of its pointers. A line is too short
// to need more temporaries than there are.
const (
	Discard       = FirstLocal - 1 // takes a result that is not wanted
	FirstLocal    = 256
	MaxLocals     = 256
	firstVariable = FirstLocal + MaxLocals

	numberRegs = 1 << 16
	stringRegs = 1 << 12
)

type element interface{ float32 | string }

// Bank holds the values of one type.
type Bank[T element] struct {
	regs     []T
	pointers []*T
	// Variables fill the registers upward to here, and constants downward.
	variablesEnd, constantsStart int
	constants                    map[T]Reg
	// far holds the variables for which there was no register.
	far []*T
}

func newBank[T element](regs []T) Bank[T] {
	var zero T
	size := len(regs)
	return Bank[T]{
		regs: regs,
		// A GOTO into a routine uses its parameters with nothing passed.
		pointers:       slices.Repeat([]*T{new(T)}, firstVariable),
		variablesEnd:   firstVariable,
		constantsStart: size - 1,
		constants:      map[T]Reg{zero: Reg(size - 1)},
	}
}

// Constant finds or makes a register that holds v. It leaves most of the bank
// for variables.
func (b *Bank[T]) Constant(v T) (r Reg, ok bool) {
	if r, ok := b.constants[v]; ok {
		return r, true
	}
	if b.constantsStart == b.variablesEnd || len(b.constants) > len(b.regs)/4 {
		return 0, false
	}
	b.constantsStart--
	b.regs[b.constantsStart] = v
	b.constants[v] = Reg(b.constantsStart)
	return Reg(b.constantsStart), true
}

// Variable says where a variable is: behind Pointer, unless that is 0, or else
// in Reg.
type Variable struct {
	Reg     Reg
	Pointer int32
}

// NewVariable makes a global variable.
func (b *Bank[T]) NewVariable() Variable {
	if b.variablesEnd == b.constantsStart {
		b.far = append(b.far, new(T))
		return b.newPointer(b.far[len(b.far)-1])
	}
	b.variablesEnd++
	return Variable{Reg: Reg(b.variablesEnd - 1)}
}

// NewAlias makes a pointer to a global variable, which a LOCAL can redirect.
func (b *Bank[T]) NewAlias(v Variable) Variable {
	if v.Pointer != 0 {
		return v
	}
	return b.newPointer(&b.regs[v.Reg])
}

func (b *Bank[T]) newPointer(to *T) Variable {
	b.pointers = append(b.pointers, to)
	return Variable{Pointer: int32(len(b.pointers) - 1)}
}

// InUse yields the value of each variable that is not zero or empty.
func (b *Bank[T]) InUse(yield func(T) bool) {
	var zero T
	for _, v := range b.regs[firstVariable:b.variablesEnd] {
		if v != zero && !yield(v) {
			return
		}
	}
	for _, v := range b.far {
		if *v != zero && !yield(*v) {
			return
		}
	}
}

func (b *Bank[T]) clear() {
	clear(b.regs[firstVariable:b.variablesEnd])
	for _, v := range b.far {
		var zero T
		*v = zero
	}
}

// Memory holds a program's variables. It outlasts the code when one program
// chains to another.
type Memory struct {
	// registers has the values of Numbers. Being first, it shares the Memory's address.
	registers registers
	// texts has the values of Strings.
	texts [stringRegs]string

	Numbers Bank[float32]
	Strings Bank[string]

	arrays     []array
	arrayBytes int
	// base is the lowest subscript.
	base int
}

// NewMemory returns a memory without variables.
func NewMemory() *Memory {
	m := new(Memory)
	m.Numbers, m.Strings = newBank(m.registers.value[:]), newBank(m.texts[:])
	return m
}

// NumberConstant is Numbers.Constant, with the right guess.
func (m *Memory) NumberConstant(x float32) (r Reg, ok bool) {
	if r, ok = m.Numbers.Constant(x); ok {
		m.registers.guessAgain(r)
	}
	return r, ok
}

// NewArray makes room for an array, which has yet to be dimensioned.
func (m *Memory) NewArray(name string, t Type) int32 {
	m.arrays = append(m.arrays, array{name: name, kind: t})
	return int32(len(m.arrays) - 1)
}

// ArrayBytes is the memory that arrays take, counted as on the board.
func (m *Memory) ArrayBytes() int { return m.arrayBytes }

// Clear is CLEAR.
func (m *Memory) Clear() {
	m.Numbers.clear()
	m.Strings.clear()
	for i := range m.arrays {
		m.erase(&m.arrays[i])
	}
	m.base = 0
}
