package vm

import (
	"errors"
	"fmt"

	"github.com/hostmite/hostmite/interp/internal/number"
)

const (
	// MaxDimensions is how many subscripts an array can have.
	MaxDimensions = 8
	// implicitBound is the top subscript of an array that is used without DIM.
	implicitBound = 10
)

type array struct {
	// A vector is the elements if they are in one dimension. The sizes of a table
	// or a cube are not 0 if they are in two, or in three. Testing a
	// subscript against one of these then also tests the array's shape.
	// The vector of numbers starts at 0, whatever the base, to save a subtraction.
	vector        []float32
	stringVector  []string
	base          int
	rows, columns uint
	cube          [3]uint

	numbers []float32
	strings []string
	sizes   []int // nil until dimensioned
	length  int   // of the longest string
	bytes   int
	name    string
	kind    Type
}

// SetBase is OPTION BASE.
func (m *Memory) SetBase(base int) error {
	if base != m.base && m.arrayBytes > 0 {
		return errors.New("OPTION BASE must come before any DIM")
	}
	m.base = base
	return nil
}

func (m *Memory) erase(a *array) {
	m.arrayBytes -= a.bytes
	*a = array{name: a.name, kind: a.kind}
}

func (m *Machine) dimension(a *array, bounds []float32, length float32) error {
	if a.sizes != nil {
		return fmt.Errorf("array %s is already dimensioned: ERASE it first", a.name)
	}
	longest, err := Bounded("LENGTH", length, 1, MaxString)
	if err != nil {
		return err
	}
	elementBytes := 4
	if a.kind == String {
		const stringHeader = 16
		elementBytes = max(longest+1, stringHeader)
	}
	room := (m.rules.ArrayBytes - m.arrayBytes) / elementBytes
	sizes, count := make([]int, len(bounds)), 1
	for i, bound := range bounds {
		top, err := number.Round(bound)
		if err != nil {
			return err
		}
		if top < m.base {
			return fmt.Errorf("invalid array dimension %d for %s: the least is %d", top, a.name, m.base)
		}
		if top-m.base >= room/count {
			return fmt.Errorf("not enough memory for array %s: all arrays together can take %d kB", a.name, m.rules.ArrayBytes/1024)
		}
		sizes[i] = top - m.base + 1
		count *= sizes[i]
	}
	a.sizes, a.base, a.length, a.bytes = sizes, m.base, longest, count*elementBytes
	m.arrayBytes += a.bytes
	if a.kind == String {
		a.strings = make([]string, count)
	} else {
		a.vector = make([]float32, a.base+count)
		a.numbers = a.vector[a.base:]
	}
	if len(sizes) == 1 {
		a.stringVector = a.strings
		return nil
	}
	a.vector = nil
	switch len(sizes) {
	case 2:
		a.rows, a.columns = uint(sizes[0]), uint(sizes[1])
	case 3:
		a.cube = [3]uint{uint(sizes[0]), uint(sizes[1]), uint(sizes[2])}
	}
	return nil
}

// offset finds an element by the general rules, or says what is wrong.
func (m *Machine) offset(a *array, subscripts ...float32) (int, error) {
	if a.sizes == nil {
		if !m.rules.Lenient {
			return 0, fmt.Errorf("array %s must be dimensioned first, with DIM", a.name)
		}
		bounds := make([]float32, len(subscripts))
		for i := range bounds {
			bounds[i] = implicitBound
		}
		if err := m.dimension(a, bounds, MaxString); err != nil {
			return 0, err
		}
	}
	if len(subscripts) != len(a.sizes) {
		return 0, fmt.Errorf("wrong number of dimensions: array %s has %d, not %d", a.name, len(a.sizes), len(subscripts))
	}
	offset := 0
	for i, subscript := range subscripts {
		n, err := number.Round(subscript)
		if err != nil {
			return 0, err
		}
		// Microsoft's listings count on a fraction being dropped, and some look just like MMBasic.
		if m.rules.Lenient && n-a.base == a.sizes[i] && subscript < float32(n) {
			n--
		}
		if n < a.base || n-a.base >= a.sizes[i] {
			return 0, fmt.Errorf("array index out of bounds: %s goes from %d to %d, not to %d", a.name, a.base, a.base+a.sizes[i]-1, n)
		}
		offset = offset*a.sizes[i] + n - a.base
	}
	return offset, nil
}

func (a *array) fit(s string) error {
	if a.sizes != nil && len(s) > a.length {
		return fmt.Errorf("string too long: array %s has LENGTH %d", a.name, a.length)
	}
	return nil
}

// access carries out any instruction on an element.
func (m *Machine) access(in *Instr) error {
	a, r, s := &m.arrays[in.K], m.Numbers.regs, m.Strings.regs
	var at int
	var err error
	switch in.Op {
	case OpElement:
		at, err = m.offset(a, r[in.B:][:in.C]...)
	case OpGetSum, OpSetSum:
		at, err = m.offset(a, r[in.B]+r[in.C])
	case OpGet2, OpSet2, OpGetString2, OpSetString2:
		at, err = m.offset(a, r[in.B], r[in.C])
	case OpGet3, OpSet3:
		at, err = m.offset(a, r[in.B], r[in.C], r[in.D])
	default:
		at, err = m.offset(a, r[in.B])
	}
	if err != nil {
		return err
	}
	switch in.Op {
	case OpGet, OpGetSum, OpGet2, OpGet3:
		r[in.A] = a.numbers[at]
	case OpSet, OpSetSum, OpSet2, OpSet3:
		a.numbers[at] = r[in.A]
	case OpGetString, OpGetString2:
		s[in.A] = a.strings[at]
	case OpSetString, OpSetString2:
		if err = a.fit(s[in.A]); err == nil {
			a.strings[at] = s[in.A]
		}
	default:
		if a.kind == String {
			m.Strings.pointers[in.A] = &a.strings[at]
		} else {
			m.Numbers.pointers[in.A] = &a.numbers[at]
		}
	}
	return err
}
