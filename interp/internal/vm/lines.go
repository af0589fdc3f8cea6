package vm

import (
	"fmt"

	"github.com/hostmite/hostmite/interp/internal/number"
)

// knownLines are some of those that a computed jump has found. Its length is
// prime, since line numbers go in tens.
type knownLines [61]knownLine

type knownLine struct {
	line  int32
	first *Instr
}

func (k *knownLines) placeOf(line int32) *knownLine { return &k[uint32(line)%uint32(len(k))] }

func (m *Machine) jumpToLine(in *Instr) error {
	line, err := number.Round(m.Numbers.regs[in.A])
	if err != nil {
		return err
	}
	address, ok := m.program.Line(line)
	if !ok {
		return NoSuchLine(line)
	}
	*m.lines.placeOf(int32(line)) = knownLine{line: int32(line), first: &m.code[address]}
	if in.Op == OpGosubLine {
		return m.gosub(address, in.B)
	}
	return m.jump(address)
}

// NoSuchLine is the error for a line number that the program does not have.
func NoSuchLine(line int) error {
	return fmt.Errorf("invalid line number: there is no line %d", line)
}
