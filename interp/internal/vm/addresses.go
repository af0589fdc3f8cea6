package vm

import "unsafe"

// This file has all of the interpreter's arithmetic on addresses. The inner
// loop keeps its place as a pointer, which saves it about a twentieth of its time.

// adoptCode follows the program's code when it has grown, and so may have moved.
func (m *Machine) adoptCode() {
	// The inner loop stops at an OpNone, but first takes the address that follows.
	// So with two at the end, it stays within the code whatever the compiler made.
	m.program.Code = append(m.program.Code, Instr{}, Instr{})
	m.code, m.lines = m.program.Code, knownLines{}
	for i := 1; i < len(m.loops); i++ {
		m.loops[i].first = &m.code[m.loops[i].body]
	}
}

// following is the next instruction. in must be from adopted code, and not its last.
func (in *Instr) following() *Instr {
	return (*Instr)(unsafe.Add(unsafe.Pointer(in), unsafe.Sizeof(*in)))
}

func (m *Machine) addressOf(in *Instr) int32 {
	return int32(placeAfter(unsafe.SliceData(m.code), in))
}

// placeAfter counts the elements from first to p. If p is not in the array that
// starts at first, the count is past its end.
func placeAfter[T Instr | element](first, p *T) uint {
	return uint((uintptr(unsafe.Pointer(p)) - uintptr(unsafe.Pointer(first))) / unsafe.Sizeof(*p))
}
