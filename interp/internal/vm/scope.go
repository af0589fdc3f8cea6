package vm

import (
	"errors"
	"fmt"
	"slices"
)

// ErrAlreadyLocal is for a name that one call makes local twice.
var ErrAlreadyLocal = errors.New("variable already local: LOCAL can name it only once in a call, so not in a loop")

// maxActiveLocals bounds the memory of a runaway recursion.
const maxActiveLocals = 200_000

var errTooManyLocals = fmt.Errorf("too many local variables at once: the most is %d (does a SUB call itself without end?)", maxActiveLocals)

// binding is a LOCAL that the compiler could not settle. It holds whichever of
// the local and the global is out of sight, and swaps them when its scope
// calls, is returned to, or ends.
type binding struct {
	slot bindingSlot
	// private marks an array that only its own routine can name. Nothing is out
	// of sight but that of an outer call, so it is swapped only at the end.
	private bool
	number  *float32
	text    *string
	array   *array
	// The spares serve each binding that takes this place in turn.
	spareNumber *float32
	spareText   *string
}

type bindingSlot struct {
	index   int32
	kind    Type
	isArray bool
}

func (s *bindingSlot) isNumber() bool { return s.kind == Number && !s.isArray }

func binds(scope []binding, slot bindingSlot) bool {
	for i := range scope {
		if scope[i].slot == slot {
			return true
		}
	}
	return false
}

func (m *Machine) bind(in *Instr) error {
	if len(m.returns) == 0 {
		return errors.New("LOCAL is invalid here: it belongs in a SUB, a FUNCTION or a subroutine")
	}
	if len(m.bindings) >= maxActiveLocals {
		return errTooManyLocals
	}
	slot := bindingSlot{index: in.K, kind: Type(in.C), isArray: in.Op == OpLocalArray}
	if binds(m.scope(), slot) {
		return ErrAlreadyLocal
	}
	m.bindings = slices.Grow(m.bindings, 1)[:len(m.bindings)+1]
	m.newestReturn().bindings++
	b := &m.bindings[len(m.bindings)-1]
	b.slot, b.private = slot, in.D == 1
	switch {
	case slot.isArray:
		b.array = &array{name: m.arrays[in.K].name, kind: m.arrays[in.K].kind}
	case slot.kind == String:
		b.text = m.Strings.local(in, &b.spareText)
	default:
		b.number = m.Numbers.local(in, &b.spareNumber)
	}
	if m.swap(b); !b.private {
		m.hiding++
	}
	return nil
}

// local gives the variable that a binding brings into sight.
func (b *Bank[T]) local(in *Instr, spare **T) *T {
	if in.Op == OpLocalAlias {
		return b.pointers[in.A]
	}
	if *spare == nil {
		*spare = new(T)
	}
	var zero T
	**spare = zero
	return *spare
}

// scope is the bindings of the newest GOSUB, call or interrupt.
func (m *Machine) scope() []binding {
	if len(m.returns) == 0 {
		return nil
	}
	return m.bindings[len(m.bindings)-int(m.newestReturn().bindings):]
}

func (m *Machine) swap(b *binding) {
	switch i := b.slot.index; {
	case b.slot.isArray:
		m.arrays[i], *b.array = *b.array, m.arrays[i]
	case b.slot.kind == String:
		m.Strings.pointers[i], b.text = b.text, m.Strings.pointers[i]
	default:
		m.Numbers.pointers[i], b.number = b.number, m.Numbers.pointers[i]
	}
}

func (m *Machine) swapScope() {
	scope := m.scope()
	for i := range scope {
		if !scope[i].private {
			m.swap(&scope[i])
		}
	}
}

// closeScope drops the newest scope, and brings its caller's back into sight.
func (m *Machine) closeScope() {
	scope := m.scope()
	for i := range scope {
		b := &scope[i]
		if m.swap(b); b.slot.isArray {
			m.erase(b.array)
		}
		if !b.private {
			m.hiding--
		}
	}
	m.bindings = m.bindings[:len(m.bindings)-len(scope)]
	if m.returns = m.returns[:len(m.returns)-1]; m.hiding > 0 {
		m.swapScope()
	}
}
